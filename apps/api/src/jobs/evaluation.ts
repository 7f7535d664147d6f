import type { Evaluation } from "@aftershock/inference";
import { evaluateJob } from "@aftershock/questions";
import { builder } from "../graphql/builder";
import { DiagnosticsType } from "../runs/diagnostics";
import { MetricsType } from "../runs/metrics";
import { jobResultField } from "./job";

const EvaluationType = builder.objectRef<Evaluation>("Evaluation").implement({
  description: "A model's scores on some events.",
  fields: (t) => ({
    metrics: t.expose("metrics", { type: MetricsType, description: "The scores." }),
    diagnostics: t.expose("diagnostics", { type: DiagnosticsType, description: "What lies behind them." }),
  }),
});

jobResultField("evaluation", evaluateJob.name, EvaluationType);
