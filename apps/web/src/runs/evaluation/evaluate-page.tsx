import { Gauge } from "lucide-react";
import type { ReactNode } from "react";
import { type ChosenDataset, DatasetChoice } from "../../datasets/dataset-choice";
import { plural } from "../../format/numbers";
import { mutate } from "../../graphql/client";
import { graphql, type VariablesOf } from "../../graphql/graphql";
import { Loaded } from "../../graphql/loaded";
import { ShowQuery } from "../../graphql/show-query";
import { useData } from "../../graphql/use-data";
import { JobState, JobStatus } from "../../jobs/job-status";
import { Card } from "../../ui/card";
import { Checkbox, FieldGrid, Input, Select } from "../../ui/field";
import { Form, type FormValues } from "../../ui/form";
import { Empty, Warnings } from "../../ui/states";
import { setParams, useParam } from "../../ui/url-state";
import { Checks } from "../diagnostics/checks";
import { CheckFields, CheckScores } from "../diagnostics/diagnostics-query";
import { type Run, RunFrame } from "../run-frame";
import { ScoreFields, ScoreTable } from "../score-table";

const StartEvaluation = graphql(`
  mutation StartEvaluation($runId: ID!, $datasetVersionId: ID!, $part: ScoredPart, $rareThreshold: Float, $skipUnknownMarks: Boolean) {
    startEvaluation(runId: $runId, datasetVersionId: $datasetVersionId, part: $part, rareThreshold: $rareThreshold, skipUnknownMarks: $skipUnknownMarks) {
      job { id }
      error { message }
    }
  }
`);

const LatestQuery = graphql(
  `query LatestEvaluation($runId: ID!) { jobs(runId: $runId, kind: "evaluate", first: 1) { nodes { id } } }`,
);

const EvaluationQuery = graphql(
  `
  query Evaluation($id: ID!) {
    job(id: $id) {
      ...JobState
      warnings
      datasetVersion { number dataset { name } }
      evaluation { metrics { ...ScoreFields ...CheckScores } diagnostics { ...CheckFields } }
    }
  }
`,
  [JobState, ScoreFields, CheckScores, CheckFields],
);

const PARTS = [
  { value: "TEST", label: "The test part" },
  { value: "VALIDATION", label: "The validation part" },
  { value: "TRAIN", label: "The training part" },
  { value: "ALL", label: "All of them" },
];

export function EvaluatePage(): ReactNode {
  return (
    <RunFrame>
      {(run) => (
        <>
          {run.viewerCanEdit && (
            <DatasetChoice project={run.project} initial={run.dataset?.id}>
              {(dataset, field) => <EvaluateForm run={run} dataset={dataset} field={field} />}
            </DatasetChoice>
          )}
          <Latest run={run} />
        </>
      )}
    </RunFrame>
  );
}

function EvaluateForm({ run, dataset, field }: { run: Run; dataset: ChosenDataset; field: ReactNode }) {
  async function start(values: FormValues) {
    const { job } = await mutate(StartEvaluation, {
      runId: run.id,
      datasetVersionId: dataset.version.id,
      part: values.text("part") as VariablesOf<typeof StartEvaluation>["part"],
      rareThreshold: Number(values.text("rare")) / 100,
      skipUnknownMarks: values.checked("skip"),
    });
    setParams({ job: job.id });
  }
  return (
    <Card
      title="Evaluate"
      description="Score this model on other events, or with another idea of what is rare. The run’s own scores stay as they are."
    >
      <Form submit="Score" onSubmit={start}>
        <FieldGrid>
          {field}
          <Select
            key={dataset.id}
            label="Events"
            name="part"
            choices={PARTS}
            defaultValue={dataset.id === run.dataset?.id ? "TEST" : "ALL"}
            hint="Events that the model trained on flatter it."
          />
          <Input
            label="Rare below (%)"
            name="rare"
            type="number"
            min={0}
            max={100}
            defaultValue={5}
            required
            hint="A mark’s share of the training events."
          />
          <Checkbox
            label="Skip unknown marks"
            name="skip"
            hint="Leave out events whose marks the model has never seen."
          />
        </FieldGrid>
      </Form>
    </Card>
  );
}

/** The evaluation named in the URL, or else the latest. */
function Latest({ run }: { run: Run }) {
  const asked = useParam("job");
  return (
    <Loaded result={useData(LatestQuery, { runId: run.id })}>
      {({ jobs }) => {
        const id = asked || jobs.nodes.at(0)?.id;
        if (id) return <Evaluation key={id} id={id} run={run} />;
        return (
          <Card>
            <Empty icon={Gauge} title="No further evaluation yet">
              The scores on the run’s own test events are on its overview.
            </Empty>
          </Card>
        );
      }}
    </Loaded>
  );
}

function Evaluation({ id, run }: { id: string; run: Run }) {
  const result = useData(EvaluationQuery, { id });
  return (
    <Loaded result={result}>
      {({ job }) => {
        const { evaluation, datasetVersion: version } = job;
        if (!evaluation) return <JobStatus job={job} title="Scoring" onChange={result.refresh} />;
        const { metrics, diagnostics } = evaluation;
        const of = version ? ` of ${version.dataset.name}, version ${version.number}` : "";
        return (
          <>
            <Warnings warnings={job.warnings} />
            <Card
              flush
              title="Scores"
              description={`On ${plural(metrics.events, "event")}${of}. Ranges are 95% intervals.`}
              actions={<ShowQuery source={result.source} />}
            >
              <ScoreTable run={run} scores={metrics} />
            </Card>
            <Checks diagnostics={{ ...diagnostics, ...metrics }} source={result.source} />
          </>
        );
      }}
    </Loaded>
  );
}
