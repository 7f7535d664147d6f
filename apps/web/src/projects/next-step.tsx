import { Check } from "lucide-react";
import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { AnalyzeButton } from "../report/analyze-button";
import { LinkButton } from "../ui/button";
import { Toolbar } from "../ui/card";
import type { Project } from "./project-frame";

const ProgressQuery = graphql(`
  query ProjectProgress($id: ID!) {
    datasets(projectId: $id, first: 1) { nodes { id name } }
    active: runs(projectId: $id, statuses: [QUEUED, RUNNING], first: 1) { nodes { id name } }
    fitted: runs(projectId: $id, statuses: [SUCCEEDED], first: 1) { nodes { id name } }
    forecasts: jobs(projectId: $id, kind: "forecast", first: 1) { nodes { id } }
    schedules(projectId: $id, first: 1) { nodes { id } }
  }
`);

const STEPS = ["Upload events", "Fit a model", "Forecast", "Keep it current"];

interface Advice {
  /** An index into `STEPS`. */
  step: number;
  text: string;
  action: string;
  href: string;
  /** A dataset to offer a full analysis of, as the quickest way to take this step. */
  datasetId?: string;
}

function advise(
  id: string,
  { datasets, active, fitted, forecasts, schedules }: ResultOf<typeof ProgressQuery>,
): Advice | undefined {
  const [dataset] = datasets.nodes;
  const [running] = active.nodes;
  const [run] = fitted.nodes;
  if (!run && running)
    return {
      step: 1,
      text: `${running.name} is under way. Its curve grows as it trains.`,
      action: "Watch it train",
      href: `/runs/${running.id}`,
    };
  if (!run && !dataset)
    return {
      step: 0,
      text: "Bring a file with one row for each event. A column of times is all that it needs.",
      action: "Upload a file",
      href: `/projects/${id}/datasets/new`,
    };
  if (!run)
    return {
      step: 1,
      text: `A full analysis of ${dataset.name} chooses a model, checks it, looks for changes and forecasts.`,
      datasetId: dataset.id,
      action: "Choose a model yourself",
      href: `/projects/${id}/runs/new?dataset=${dataset.id}`,
    };
  if (forecasts.nodes.length === 0)
    return {
      step: 2,
      text: `${run.name} is fitted. Ask it how many events to expect.`,
      action: "Make a forecast",
      href: `/runs/${run.id}/forecast`,
    };
  if (schedules.nodes.length === 0)
    return {
      step: 3,
      text: "Retrain as events come in, and promote a new model only when it is better.",
      action: "Add a schedule",
      href: `/projects/${id}/schedules/new`,
    };
  return undefined;
}

/** Where a project stands on the way from a file to a model that keeps itself current. It goes once all is done. */
export function NextStep({ project }: { project: Project }): ReactNode {
  const result = useData(
    ProgressQuery,
    { id: project.id },
    { pollWhile: ({ active, fitted }) => active.nodes.length > fitted.nodes.length },
  );
  return (
    <Loaded result={result} height={104}>
      {(progress) => {
        const advice = advise(project.id, progress);
        return (
          advice && (
            <section
              aria-label="Next step"
              className="flex flex-wrap items-center justify-between gap-4 rounded-lg border bg-surface p-4"
            >
              <div className="min-w-0">
                <ol className="flex flex-wrap gap-x-6 gap-y-1.5">
                  {STEPS.map((name, step) => (
                    <li
                      key={name}
                      aria-current={step === advice.step ? "step" : undefined}
                      className="flex items-center gap-2 text-muted aria-[current]:font-semibold aria-[current]:text-ink"
                    >
                      <span
                        className={`grid size-5 place-items-center rounded-full text-xs ${step === advice.step ? "bg-accent text-surface" : step < advice.step ? "bg-good-soft text-good" : "bg-sunken"}`}
                      >
                        {step < advice.step ? <Check className="size-3" /> : step + 1}
                      </span>
                      {name}
                    </li>
                  ))}
                </ol>
                <p className="mt-3 text-base">{advice.text}</p>
              </div>
              <Toolbar>
                {advice.datasetId && (
                  <LinkButton href={`/datasets/${advice.datasetId}/forecast`}>Forecast now</LinkButton>
                )}
                {advice.datasetId && <AnalyzeButton datasetId={advice.datasetId} />}
                <LinkButton variant={advice.datasetId ? "plain" : "primary"} href={advice.href}>
                  {advice.action}
                </LinkButton>
              </Toolbar>
            </section>
          )
        );
      }}
    </Loaded>
  );
}
