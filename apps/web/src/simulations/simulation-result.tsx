import type { Drawing } from "@aftershock/report/plot";
import * as Plot from "@observablehq/plot";
import { Dices, Download, Save } from "lucide-react";
import type { ReactNode } from "react";
import { Chart } from "../charts/chart";
import { markColors } from "../charts/mark-colors";
import { formatCount, plural } from "../format/numbers";
import { formatEventTime, timeLabel, toAxis } from "../format/times";
import { mutate } from "../graphql/client";
import { graphql, type ResultOf } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { JobState, JobStatus } from "../jobs/job-status";
import { isActive } from "../ui/badge";
import { LinkButton } from "../ui/button";
import { Card } from "../ui/card";
import { FormDialog } from "../ui/dialog";
import { Input } from "../ui/field";
import { Progress } from "../ui/figures";
import type { FormValues } from "../ui/form";
import { Empty, Notice, Warnings } from "../ui/states";
import { useParam } from "../ui/url-state";
import { sendFile } from "../uploads/send-file";
import { ImportDataset, useImport } from "../uploads/use-import";

const SimulationQuery = graphql(
  `
  query Simulation($id: ID!) {
    job(id: $id) {
      ...JobState
      warnings
      project { id }
      files { name url }
      simulation { events sequences preview { sequence time mark } }
    }
  }
`,
  [JobState],
);

type Simulation = NonNullable<ResultOf<typeof SimulationQuery>["job"]["simulation"]>;

/** The simulation that `?job=` names. */
export function SimulationResult(): ReactNode {
  const id = useParam("job");
  const result = useData(SimulationQuery, { id }, { pause: !id, pollWhile: ({ job }) => isActive(job.status) });
  const saving = useImport();
  if (!id)
    return (
      <Card>
        <Empty icon={Dices} title="Nothing simulated yet">
          The events appear here, to download or to keep as a dataset.
        </Empty>
      </Card>
    );
  return (
    <Loaded result={result} height={320}>
      {({ job }) => {
        const [file] = job.files;
        async function save(values: FormValues) {
          const response = await fetch(file.url);
          if (!response.ok)
            throw new Error("The simulated events could not be fetched. Reload the page and try again.");
          const upload = await sendFile(job.project.id, new File([await response.blob()], file.name));
          const options = typeof job.simulation?.preview.at(0)?.time === "number" ? { timeFormat: "number" } : {};
          const request = { projectId: job.project.id, uploadIds: [upload.id], name: values.text("name"), options };
          saving.follow((await mutate(ImportDataset, request, { refresh: false })).import.id);
        }
        const controls = file && (
          <>
            <LinkButton download href={file.url} icon={Download}>
              All events
            </LinkButton>
            {job.viewerCanEdit && (
              <FormDialog
                title="Keep the events as a dataset"
                submit="Save"
                button={{ icon: Save, children: "Save as a dataset" }}
                onSubmit={save}
              >
                <Input label="Name" name="name" required defaultValue="Simulated events" />
              </FormDialog>
            )}
          </>
        );
        return (
          <>
            <JobStatus job={job} title="Simulating" onChange={result.refresh} />
            <Warnings warnings={job.warnings} />
            {saving.error && <Notice tone="bad">{saving.error}</Notice>}
            {saving.isRunning && <Progress label="Saving" value={saving.progress} />}
            {job.simulation && (
              <Chart
                {...countFigure(job.simulation)}
                empty="No event fell within the horizon"
                controls={controls}
                source={result.source}
              />
            )}
          </>
        );
      }}
    </Loaded>
  );
}

function countFigure({ events, sequences, preview }: Simulation): Drawing {
  const bySequence = new Map<string, number>();
  const byMark = new Map<string, number>();
  const rows = preview.map(({ sequence, time, mark }) => {
    const count = (bySequence.get(sequence) ?? 0) + 1;
    bySequence.set(sequence, count);
    byMark.set(mark, (byMark.get(mark) ?? 0) + 1);
    return { sequence, time, mark, count };
  });
  const colors = markColors(
    [...byMark].map(([name, count]) => ({ name, count })),
    "dot",
  );
  const point = { x: ({ time }: (typeof rows)[number]) => toAxis(time), y: "count" };
  return {
    title: "Simulated events",
    description: `${plural(events, "event")} in ${plural(sequences, "sequence")}${rows.length < events ? `, of which the first ${formatCount(rows.length)} are drawn` : ""}. Steep stretches are bursts.`,
    legend: byMark.size > 1 ? colors.legend : [],
    rows,
    height: 300,
    plot: () => ({
      x: { label: timeLabel(rows[0].time) },
      y: { label: "Events so far", zero: true },
      color: { type: "identity" },
      marks: [
        Plot.line(rows, { ...point, z: "sequence", stroke: "var(--line-strong)", curve: "step-after" }),
        Plot.dot(rows, {
          ...point,
          r: 1.8,
          fill: ({ mark }) => colors.colorOf(mark),
          title: ({ sequence, time, mark }) => `${formatEventTime(time)}\nMark: ${mark}\nSequence: ${sequence}`,
          tip: true,
        }),
      ],
    }),
  };
}
