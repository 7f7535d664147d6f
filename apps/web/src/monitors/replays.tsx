import type { MonitorResult } from "@aftershock/questions/monitor/schema";
import { describeFalseAlarms, monitorViews } from "@aftershock/questions/monitor/views";
import { History } from "lucide-react";
import Router from "next/router";
import type { ReactNode } from "react";
import { type Dataset, DatasetFrame } from "../datasets/dataset-frame";
import { StartDatasetQuestion } from "../forecasts/start-question";
import { mutate } from "../graphql/client";
import { JobAnswer } from "../jobs/job-answer";
import { JobTable } from "../jobs/job-table";
import { Card } from "../ui/card";
import { FieldGrid, Input } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { Empty, Warnings } from "../ui/states";
import { useParam } from "../ui/url-state";
import { Views } from "../views/views";
import { FalseAlarmsField } from "./monitor-fields";

/** A form that asks the `monitor` question of a dataset's past, and the earlier answers. */
export function Replays({ dataset }: { dataset: Dataset }): ReactNode {
  const { id: datasetId, version, viewerCanEdit } = dataset;
  const path = `/datasets/${datasetId}/replays`;
  async function start(values: FormValues) {
    const input = { from: values.optional("from"), falseAlarmsPerYear: values.number("falseAlarmsPerYear") };
    const variables = { datasetId, version: version.number, question: "monitor", input };
    await Router.push(`${path}/${(await mutate(StartDatasetQuestion, variables)).job.id}`);
  }
  const nameOf = ({ input }: { input: unknown }) =>
    `At ${describeFalseAlarms((input as { falseAlarmsPerYear?: number }).falseAlarmsPerYear ?? 1)}`;
  return (
    <>
      {viewerCanEdit && (
        <Card title="Try it on the past" description="A replay lists the alarms that a monitor would have raised.">
          <Form submit="Replay" onSubmit={start}>
            <FieldGrid>
              <Input
                label="From"
                name="from"
                placeholder={version.clock.isDate ? "2024-03-01" : undefined}
                hint="By default, once there is enough to learn from."
              />
              <FalseAlarmsField />
            </FieldGrid>
          </Form>
        </Card>
      )}
      <Card flush title="Replays">
        <JobTable
          label="Replays"
          datasetId={datasetId}
          kind="monitor"
          path={path}
          name={nameOf}
          empty={<Empty icon={History} title="No replays yet" />}
        />
      </Card>
    </>
  );
}

export function ReplayPage(): ReactNode {
  const id = useParam("job");
  return (
    <DatasetFrame>
      {() => (
        <JobAnswer<MonitorResult> id={id} kind="monitor" title="Replaying">
          {(result, source) => (
            <>
              <Warnings warnings={result.warnings} />
              <Views views={monitorViews(result)} source={source} />
            </>
          )}
        </JobAnswer>
      )}
    </DatasetFrame>
  );
}
