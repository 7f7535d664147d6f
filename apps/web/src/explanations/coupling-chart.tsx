import { formatNumber } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import { Sigma } from "lucide-react";
import type { ReactNode } from "react";
import { Chart } from "../charts/chart";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { Card } from "../ui/card";
import { Empty } from "../ui/states";
import type { ExplainedEvent, RangeVariables } from "./queries";

const CouplingQuery = graphql(`
  query Coupling($id: ID!, $sequence: String, $start: EventTime, $end: EventTime, $limit: Int!, $events: [Int!]) {
    run(id: $id) {
      id
      explanation(sequence: $sequence, start: $start, end: $end, limit: $limit) {
        coupling(events: $events) { events { index mark } values }
      }
    }
  }
`);

const TITLE = "Coupling";
const MOST_EVENTS = 24;
const shade = (share: number) => `color-mix(in srgb, var(--series-1) ${Math.round(100 * share)}%, var(--sunken))`;

export interface CouplingChartProps {
  range: RangeVariables;
  events: ExplainedEvent[];
  selected: number[];
  /** Whether `events` are still those of the range before. */
  isStale: boolean;
}

/** Among the selected events if the range holds several, and otherwise among its most influential. */
export function CouplingChart({ range, events, selected, isStale }: CouplingChartProps): ReactNode {
  const picked = events.filter(({ index }) => selected.includes(index));
  const coupled = (picked.length > 1 ? picked : [...events])
    .sort((a, b) => b.lifetimeInfluence - a.lifetimeInfluence)
    .slice(0, MOST_EVENTS)
    .map(({ index }) => index);
  const result = useData(CouplingQuery, { ...range, events: coupled }, { immutable: true, pause: isStale });
  return (
    <Loaded result={result} height={380}>
      {({ run }) => {
        const { events: pairs, values } = run.explanation.coupling;
        const names = pairs.map(({ index, mark }) => `#${index} ${mark}`);
        const rows = values
          .flatMap((row, first) =>
            row.map((coupling, second) => ({ event: names[first], other: names[second], coupling })),
          )
          .filter(({ event, other }) => event !== other);
        type Row = (typeof rows)[number];
        const strongest = Math.max(0, ...rows.map(({ coupling }) => coupling));
        const describe = ({ event, other, coupling }: Row) =>
          `${event} with ${other}\n${formatNumber(coupling)} expected events`;
        return (
          <Chart
            title={TITLE}
            description={`For the ${picked.length > 1 ? "selected" : "most influential"} events: how far a pair's joint influence is from the sum of its two single ones, in expected events.`}
            legend={[0, 0.5, 1].map((share) => ({ label: formatNumber(share * strongest, 2), color: shade(share) }))}
            rows={rows}
            source={result.source}
            empty="This range has no pair of events"
            plot={() => ({
              height: 70 + Math.max(180, 13 * names.length),
              marginTop: 4,
              marginLeft: 104,
              marginBottom: 58,
              x: {
                domain: names,
                label: null,
                tickSize: 0,
                tickRotate: -90,
                tickFormat: (name: string) => name.split(" ")[0],
              },
              y: { domain: names, label: null, grid: false, tickFormat: (name: string) => name.slice(0, 17) },
              color: { type: "identity" },
              marks: [
                Plot.cell(rows, { x: "other", y: "event", fill: (row: Row) => shade(row.coupling / (strongest || 1)) }),
                Plot.tip(rows, Plot.pointer({ x: "other", y: "event", title: describe })),
              ],
            })}
          />
        );
      }}
    </Loaded>
  );
}

export function NoCoupling(): ReactNode {
  return (
    <Card title={TITLE}>
      <Empty icon={Sigma} title="Every pair's coupling is 0">
        This model adds influences up, so no event changes what another does. To look for events that interact, fit one
        that does not, such as hhp.
      </Empty>
    </Card>
  );
}
