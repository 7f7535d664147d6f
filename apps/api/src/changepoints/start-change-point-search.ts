import { changePointsJob } from "@aftershock/questions";
import { builder } from "../graphql/builder";
import { defineJobMutation } from "../jobs/job-mutation";
import { datasetArgs, onDataset } from "../jobs/on-dataset";

const SearchedSequencesType = builder.enumType("SearchedSequences", {
  description: "How several sequences are searched for changes.",
  values: {
    AUTO: { value: "auto", description: "Jointly where nearly all cover the same span, and otherwise one by one." },
    SEPARATE: { value: "separate", description: "One by one." },
    JOINT: { value: "joint", description: "Together, as trials on one clock." },
  },
});

defineJobMutation("startChangePointSearch", {
  kind: changePointsJob,
  description: "Starts a search for the times at which a dataset's process changed.",
  args: (arg) => ({
    ...datasetArgs(arg),
    method: arg.string({ description: "A name from `detectors`. By default, `auto`." }),
    count: arg.int({ description: "The number of changes. By default as many as stand out, which may be none." }),
    falseAlarmRate: arg.float({ description: "The chance of reporting a change in steady data. By default 0.05." }),
    sequences: arg({ type: SearchedSequencesType, description: "By default, `AUTO`." }),
    minEvents: arg.int({ description: "The fewest events in a segment. By default, up to 10." }),
    options: arg({ type: "JSON", description: 'The detector\'s options, such as `{"restarts": 5}`.' }),
  }),
  accept: async ({ datasetId, version, projectId, ...input }, context) => ({
    ...(await onDataset(context, { datasetId, version, projectId })),
    input,
  }),
});
