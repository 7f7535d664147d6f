import { pairedFlow } from "../flows/paired-model";

export const tvcnf = pairedFlow(
  {
    name: "tvcnf",
    title: "Time-varying normalising flow",
    summary: "A map of where events fall that changes with time but not with the history, beside a model of time.",
  },
  true,
);
