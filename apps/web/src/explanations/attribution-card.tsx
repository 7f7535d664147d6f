import { formatNumber, formatWait, type Unit, unitName } from "@aftershock/report";
import type { ReactNode } from "react";
import { formatEventTime, waitBetween } from "../format/times";
import { type QuerySource, ShowQuery } from "../graphql/show-query";
import { Card } from "../ui/card";
import { ShareBar } from "../ui/figures";
import { Empty } from "../ui/states";
import { Table } from "../ui/table";
import { useZone } from "../zones/zone";
import { EventButton } from "./event-button";
import type { Attribution } from "./queries";
import { LOWERED_COLOR, RAISED_COLOR } from "./timeline";

export function AttributionCard(props: { attribution: Attribution; unit: Unit; source: QuerySource }): ReactNode {
  const zone = useZone();
  const { attribution, unit, source } = props;
  const { index, mark, time, intensity, baseline, sources } = attribution;
  const strongest = Math.abs(sources[0]?.influence ?? 0);
  return (
    <Card
      flush
      title={`What made event #${index} likely`}
      description={
        `At ${formatEventTime(time, "minute", zone)} the intensity of ${mark} was ${formatNumber(intensity)} per ${unitName(unit)}. ` +
        `With no earlier event's influence it would be ${formatNumber(baseline)}.`
      }
      actions={<ShowQuery source={source} />}
    >
      <Table
        label="Earlier events that moved it"
        rows={sources}
        empty={<Empty title="No earlier event moved it" />}
        columns={[
          { header: "Event", cell: (event) => <EventButton event={event} /> },
          {
            header: "Earlier by",
            numeric: true,
            cell: (event) => formatWait(waitBetween(event.time, time, unit), unit),
          },
          {
            header: "Raised (+) or lowered (−)",
            numeric: true,
            cell: ({ influence }) => (
              <>
                <span className="mr-2">{`${influence > 0 ? "+" : ""}${formatNumber(influence)}`}</span>
                <ShareBar
                  share={Math.abs(influence) / strongest}
                  color={influence > 0 ? RAISED_COLOR : LOWERED_COLOR}
                />
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}
