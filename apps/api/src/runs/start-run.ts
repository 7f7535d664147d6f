import { memberOf } from "@aftershock/questions/fields";
import { rareThresholdInput, waitCutInput } from "@aftershock/questions/standard-fields";
import { FieldError } from "@aftershock/store";
import { labelArgs } from "../collaboration/labels";
import { loadDatasetRow } from "../datasets/dataset";
import { findVersion } from "../datasets/dataset-version";
import { given } from "../graphql/filters";
import { defineMutation } from "../graphql/mutation";
import { acceptRun, replayRun } from "./accept-run";
import { endsArgs } from "./ends-args";
import { loadRun, RunType } from "./run";
import { DeviceType } from "./status";

defineMutation("startRun", {
  description:
    "Starts to fit a model to a dataset. Options and pairings that cannot work are refused here. See `runUpdated`.",
  args: (arg) => ({
    datasetId: arg.id({ required: true, permission: "dataset:use", description: "The dataset." }),
    version: arg.int({ description: "The number of its version. By default, the newest." }),
    projectId: arg.id({
      permission: "project:edit",
      description: "The run's project. By default the dataset's, so a shared dataset needs it.",
    }),
    model: arg.string({
      description:
        "A name from `models`. By default, `auto`. `by-hand` learns nothing, and takes one of `processes` with " +
        'parameters typed by hand, as in the options `{"process": "hawkes", "parameters": {"decay": 2}}`.',
    }),
    objective: arg.string({ description: "One of the model's objectives. By default, its first." }),
    options: arg({ type: "JSON", description: 'The model\'s options, such as `{"epochs": 50}`.' }),
    seed: arg.int({ description: "Of its random numbers. By default, 0." }),
    split: arg.string({
      description: "Percentages to train, validate and test on. By default the dataset's own parts, or `70/15/15`.",
    }),
    refit: arg.boolean({ description: "After scoring, fit the model again to all events. By default, false." }),
    ...endsArgs(arg),
    rareThreshold: arg.float({ description: memberOf(rareThresholdInput).description }),
    waitCut: arg.float({ description: memberOf(waitCutInput).description }),
    device: arg({ type: DeviceType, description: "By default, `CPU`." }),
    initialRunId: arg.id({ permission: "run:use", description: "Start from this run's model, with its options." }),
    ...labelArgs(arg),
  }),
  returns: { run: { type: RunType, description: "The run, which is queued." } },
  replay: replayRun,
  resolve: async ({ datasetId, version, options, ...args }, context, id) => {
    const dataset = await loadDatasetRow(context, datasetId);
    const projectId = args.projectId ?? dataset.projectId;
    await context.require("project:edit", projectId, "projectId");
    const initial = args.initialRunId ? await loadRun(context, args.initialRunId) : undefined;
    if (initial && (initial.status !== "SUCCEEDED" || initial.model !== (args.model ?? initial.model))) {
      throw new FieldError("initialRunId", "A run can start only from one of the same model that has succeeded.");
    }
    if (typeof (options ?? {}) !== "object" || Array.isArray(options)) {
      throw new FieldError("options", "The options must be an object of names and values.");
    }
    const request = {
      model: initial?.model,
      ...given(args),
      id,
      projectId,
      options: { ...(initial?.options as object | undefined), ...(options as object | undefined) },
    };
    return { run: await acceptRun(context, await findVersion(context, dataset, version), request) };
  },
});
