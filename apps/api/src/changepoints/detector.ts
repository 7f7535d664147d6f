import { type DetectorDescription, describeDetectors } from "@aftershock/changepoints";
import { builder } from "../graphql/builder";
import { OptionType } from "../models/model";

const DetectorType = builder.objectRef<DetectorDescription>("Detector").implement({
  description: "A way to search for change points.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "What `startChangePointSearch` takes as its `method`." }),
    title: t.exposeString("title", { description: "Its name in words." }),
    summary: t.exposeString("summary", { description: "How it works, in a sentence." }),
    options: t.expose("options", { type: [OptionType], description: "What its `options` may hold." }),
  }),
});

builder.queryField("detectors", (t) =>
  t.field({
    type: [DetectorType],
    access: "member",
    description: "The change-point detectors, the default first.",
    resolve: describeDetectors,
  }),
);
