import type { Diagnostics, MarkDiagnostics } from "@aftershock/inference";
import { builder } from "../graphql/builder";

const QuantilePointType = builder.objectRef<Diagnostics["qq"][number]>("QuantilePoint").implement({
  description: "A quantile of the time-rescaled gaps, against the unit exponential's.",
  fields: (t) => ({
    expected: t.exposeFloat("expected", { description: "Under a true model." }),
    observed: t.exposeFloat("observed", { description: "Under this one." }),
    lower: t.exposeFloat("lower", { description: "The lower edge of the KS test's 95% band." }),
    upper: t.exposeFloat("upper", { nullable: true, description: "Its upper edge, where it has one." }),
  }),
});

const TimeCalibrationType = builder.objectRef<Diagnostics["timeCalibration"][number]>("TimeCalibration").implement({
  description: "How often waits fell below a predicted quantile.",
  fields: (t) => ({
    level: t.exposeFloat("level", { description: "The quantile's level." }),
    observed: t.exposeFloat("observed", { description: "The share of waits below it." }),
  }),
});

const MarkCalibrationType = builder.objectRef<Diagnostics["markCalibration"][number]>("MarkCalibration").implement({
  description: "How often the likeliest mark was right, among events of like confidence.",
  fields: (t) => ({
    confidence: t.exposeFloat("confidence", { description: "The mean probability given to it." }),
    accuracy: t.exposeFloat("accuracy", { description: "The share of events at which it was right." }),
    events: t.exposeInt("events", { description: "The number of those events." }),
  }),
});

const MarkDiagnosticsType = builder.objectRef<MarkDiagnostics>("MarkDiagnostics").implement({
  description: "How well one mark is predicted.",
  fields: (t) => ({
    mark: t.exposeString("mark", { description: "The mark." }),
    share: t.exposeFloat("share", { description: "Its share of the training events." }),
    rare: t.exposeBoolean("rare", { description: "Whether that share is below the threshold." }),
    events: t.exposeInt("events", { description: "Its scored events." }),
    expectedEvents: t.exposeFloat("expectedEvents", { description: "How many the model expected." }),
    f1: t.exposeFloat("f1", { nullable: true, description: "Null if it was neither seen nor predicted." }),
    mae: t.exposeFloat("mae", { nullable: true, description: "Of the expected wait given this mark." }),
  }),
});

export const DiagnosticsType = builder.objectRef<Diagnostics>("Diagnostics").implement({
  description: "What lies behind the metrics.",
  fields: (t) => ({
    qq: t.expose("qq", { type: [QuantilePointType], description: "The QQ plot of the fit test." }),
    timeCalibration: t.expose("timeCalibration", { type: [TimeCalibrationType], description: "Behind the PCE." }),
    markCalibration: t.expose("markCalibration", { type: [MarkCalibrationType], description: "Behind the ECE." }),
    marks: t.expose("marks", { type: [MarkDiagnosticsType], description: "For each mark." }),
    rareThreshold: t.exposeFloat("rareThreshold", { description: "The share below which a mark counts as rare." }),
  }),
});
