import type { SimulationResult as Simulation } from "@aftershock/questions/simulate/schema";
import { simulationViews } from "@aftershock/questions/simulate/views";
import { Download, Save } from "lucide-react";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { JobState, JobStatus } from "../jobs/job-status";
import { isActive } from "../ui/badge";
import { LinkButton } from "../ui/button";
import { FormDialog } from "../ui/dialog";
import { Input } from "../ui/field";
import { Progress } from "../ui/figures";
import type { FormValues } from "../ui/form";
import { Notice, Warnings } from "../ui/states";
import { useRequestKeys } from "../uploads/request-keys";
import { sendFile } from "../uploads/send-file";
import { ImportDataset, useImport } from "../uploads/use-import";
import { Views } from "../views/views";

const SimulationQuery = graphql(
  `query Simulation($id: ID!) { job(id: $id) { ...JobState kind result warnings project { id } files { name url } } }`,
  [JobState],
);

export function SimulationResult({ id }: { id: string }): ReactNode {
  const answer = useData(SimulationQuery, { id }, { pollWhile: ({ job }) => isActive(job.status) });
  const saving = useImport();
  const keyOf = useRequestKeys();
  async function save(projectId: string, url: string, { start, clock }: Simulation, values: FormValues) {
    const response = await fetch(url);
    if (!response.ok) throw new Error("The simulated events could not be fetched. Reload the page and try again.");
    const upload = await sendFile(projectId, new File([await response.blob()], "events.csv"));
    // The file does not say what its times count, nor in which zone the model lives.
    const calendar = clock?.kind === "date" ? { timeUnit: clock.unit, timezone: clock.zone } : {};
    const options = typeof start === "number" ? { timeFormat: "number" } : calendar;
    const name = values.text("name");
    const request = { projectId, uploadIds: [upload.id], name, options, idempotencyKey: keyOf([id, name]) };
    saving.follow((await mutate(ImportDataset, request, { refresh: false })).import.id);
  }
  return (
    <Loaded result={answer} height={320}>
      {({ job }) => {
        const simulation = job.kind === "simulate" ? (job.result as Simulation | null) : null;
        const url = job.files.find(({ name }) => name === "events.csv")?.url;
        const controls = simulation && url && (
          <>
            <LinkButton download href={url} icon={Download}>
              All events
            </LinkButton>
            {job.viewerCanEdit && (
              <FormDialog
                title="Keep the events as a dataset"
                submit="Save"
                button={{ icon: Save, children: "Save as a dataset" }}
                onSubmit={(values) => save(job.project.id, url, simulation, values)}
              >
                <Input label="Name" name="name" required defaultValue="Simulated events" />
              </FormDialog>
            )}
          </>
        );
        return (
          <>
            <JobStatus job={job} title="Simulating" onChange={answer.refresh} />
            <Warnings warnings={job.warnings} />
            {saving.error && <Notice tone="bad">{saving.error}</Notice>}
            {saving.isRunning && <Progress label="Saving" value={saving.progress} />}
            {simulation && (
              <Views views={simulationViews(simulation)} source={answer.source} controls={{ counts: controls }} />
            )}
          </>
        );
      }}
    </Loaded>
  );
}
