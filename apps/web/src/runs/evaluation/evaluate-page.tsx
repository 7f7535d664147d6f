import { EVENT_SCORES_FILE, type EvaluateResult } from "@aftershock/questions/evaluate/schema";
import { evaluateViews } from "@aftershock/questions/evaluate/views";
import { Download, Gauge } from "lucide-react";
import type { ReactNode } from "react";
import { type ChosenDataset, DatasetChoice } from "../../datasets/dataset-choice";
import { mutate } from "../../graphql/client";
import { graphql, type VariablesOf } from "../../graphql/graphql";
import { Loaded } from "../../graphql/loaded";
import { useData } from "../../graphql/use-data";
import { JobAnswer } from "../../jobs/job-answer";
import { LinkButton } from "../../ui/button";
import { Card } from "../../ui/card";
import { Checkbox, FieldGrid, Input, Select } from "../../ui/field";
import { Form, type FormValues } from "../../ui/form";
import { Empty, Warnings } from "../../ui/states";
import { setParams, useParam } from "../../ui/url-state";
import { Checks } from "../diagnostics/checks";
import { type Run, RunFrame } from "../run-frame";
import { useScoresLook } from "../scores-look";

const StartEvaluation = graphql(`
  mutation StartEvaluation($runId: ID!, $datasetVersionId: ID!, $part: ScoredPart, $rareThreshold: Float, $skipUnknownMarks: Boolean, $events: Int, $horizon: EventTime, $byEvent: Boolean) {
    startEvaluation(runId: $runId, datasetVersionId: $datasetVersionId, part: $part, rareThreshold: $rareThreshold, skipUnknownMarks: $skipUnknownMarks, events: $events, horizon: $horizon, byEvent: $byEvent) {
      job { id }
      error { message }
    }
  }
`);

const LatestQuery = graphql(
  `query LatestEvaluation($runId: ID!) { jobs(runId: $runId, kind: "evaluate", first: 1) { nodes { id } } }`,
);

const ScoredQuery = graphql(`query Scored($id: ID!) { job(id: $id) { datasetVersion { number dataset { name } } } }`);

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
      events: values.number("events"),
      horizon: values.optional("window"),
      byEvent: values.checked("byEvent"),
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
          <Input
            label="Next events"
            name="events"
            type="number"
            step={1}
            min={1}
            hint="Also score forecasts of this many."
          />
          <Input label="Window" name="window" hint="Also score forecasts of this length of time." />
          <Checkbox label="Each event’s scores" name="byEvent" hint="Keep them as a CSV file." />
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
        if (id) return <Evaluation key={id} id={id} />;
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

function Evaluation({ id }: { id: string }) {
  const { look, metricsSwitch } = useScoresLook();
  const version = useData(ScoredQuery, { id }).data?.job.datasetVersion;
  return (
    <JobAnswer<EvaluateResult> id={id} kind="evaluate" title="Scoring">
      {(result, source, files) => (
        <>
          <Warnings warnings={result.warnings} />
          {version && (
            <p>
              Scored on {version.dataset.name}, version {version.number}.
            </p>
          )}
          {files
            .filter(({ name }) => name === EVENT_SCORES_FILE)
            .map(({ url }) => (
              <div key={url} className="flex">
                <LinkButton download icon={Download} href={url}>
                  Each event’s scores (CSV)
                </LinkButton>
              </div>
            ))}
          <Checks views={evaluateViews(result, look)} source={source} controls={{ scores: metricsSwitch }} />
        </>
      )}
    </JobAnswer>
  );
}
