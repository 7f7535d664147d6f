import type { View } from "@aftershock/report";
import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { Views } from "../views/views";

const RecordQuery = graphql(`query ScheduleRecord($id: ID!) { schedule(id: $id) { record { total views } } }`);

/** A schedule's forecasts against what came. It is left out where the schedule has none and makes none. */
export function ScheduleRecord({ id, forecasts }: { id: string; forecasts: boolean }): ReactNode {
  const result = useData(RecordQuery, { id });
  if (!forecasts && !result.data?.schedule.record?.total) return null;
  return (
    <Loaded result={result} height={320}>
      {({ schedule: { record } }) => record && <Views views={record.views as View[]} source={result.source} />}
    </Loaded>
  );
}
