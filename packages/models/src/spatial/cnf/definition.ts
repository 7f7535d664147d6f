import { pairedFlow } from "../flows/paired-model";

export const cnf = pairedFlow(
  {
    name: "cnf",
    title: "Continuous normalising flow",
    summary: "One map of where events fall, learned as a flow, beside a model of time that you choose.",
  },
  false,
);
