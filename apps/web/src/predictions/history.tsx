import type { EventTime, Unit } from "@aftershock/report";
import { Unlink } from "lucide-react";
import type { ReactNode } from "react";
import { SequenceField, SequencesQuery } from "../datasets/sequence-field";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import type { Run } from "../runs/run-frame";
import { Card } from "../ui/card";
import { Select } from "../ui/field";
import { Empty } from "../ui/states";
import { useUrlState } from "../ui/url-state";

const HistoryQuery = graphql(`
  query History($datasetId: ID!, $fitted: Int!) {
    dataset(id: $datasetId) { id newest: version { ...HistoryVersion } fitted: version(number: $fitted) { ...HistoryVersion } }
  }
  fragment HistoryVersion on DatasetVersion { id number sequenceCount clock { unit } marks { name count } }
`);

/** The events that a model goes on from. */
export interface History {
  versionId: string;
  sequence: { name: string; eventCount: number; start: EventTime | null; end: EventTime | null };
  unit: Unit;
  marks: { name: string; count: number }[];
  /** The fields that choose another, each left out where there is no choice. */
  fields: ReactNode;
}

export interface WithHistoryProps {
  run: Run;
  children: (history: History) => ReactNode;
}

/** One sequence of the run's dataset, by default the first of its newest version. The choice is kept in the URL. */
export function WithHistory({ run: { dataset, datasetVersion }, children }: WithHistoryProps): ReactNode {
  const [which, setWhich] = useUrlState("history", "newest");
  const [chosen, choose] = useUrlState("sequence");
  const versions = useData(
    HistoryQuery,
    { datasetId: dataset?.id ?? "", fitted: datasetVersion?.number ?? 1 },
    { pause: !dataset },
  );
  const version = versions.data?.dataset[which === "fitted" ? "fitted" : "newest"];
  const found = useData(
    SequencesQuery,
    { versionId: version?.id ?? "", search: chosen, first: chosen ? 200 : 1 },
    { pause: !version, immutable: true },
  );
  if (!dataset) {
    return (
      <Card>
        <Empty icon={Unlink} title="The run's dataset is no longer shared">
          The model can still be downloaded, and used on a file from the command line.
        </Empty>
      </Card>
    );
  }
  if (!versions.data || !version)
    return (
      <Loaded result={versions} height={320}>
        {() => null}
      </Loaded>
    );
  const { newest, fitted } = versions.data.dataset;
  const choices = [
    { value: "newest", label: `Version ${newest.number}, the newest` },
    { value: "fitted", label: `Version ${fitted.number}, as fitted` },
  ];
  return (
    <Loaded result={found} height={320}>
      {({ sequences: { nodes } }) => {
        const sequence = nodes.find(({ name }) => name === (chosen || name)) ?? {
          name: chosen,
          eventCount: 0,
          start: null,
          end: null,
        };
        const fields = (
          <>
            {newest.id !== fitted.id && (
              <Select
                label="History"
                value={which}
                choices={choices}
                onChange={({ target }) => setWhich(target.value)}
              />
            )}
            <SequenceField version={version} value={sequence.name} onChange={choose} />
          </>
        );
        return children({ versionId: version.id, sequence, unit: version.clock.unit, marks: version.marks, fields });
      }}
    </Loaded>
  );
}
