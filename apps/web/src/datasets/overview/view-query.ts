import type { MarkColors } from "../../charts/mark-colors";
import { graphql, type ResultOf } from "../../graphql/graphql";
import type { QuerySource } from "../../graphql/show-query";
import type { DatasetVersion } from "../dataset-query";

export const ViewQuery = graphql(`
  query DatasetView($versionId: ID!, $sequence: String, $from: EventTime, $to: EventTime, $bins: Int!) {
    datasetVersion(id: $versionId) {
      id
      view(sequence: $sequence, start: $from, end: $to, bins: $bins, maxEvents: 2000, gridSize: 64) {
        start end eventCount markCounts
        rate { start width counts }
        gaps { edges counts zeros }
        grid { xMin xMax yMin yMax size cells { x y count } }
        completeness { magnitude bValue bValueError events periods { from to magnitude } bins { magnitude events } }
        sample { sequence time mark x y magnitude }
      }
    }
  }
`);

export type View = ResultOf<typeof ViewQuery>["datasetVersion"]["view"];

/** What each chart of the overview is drawn from. */
export interface ViewProps {
  version: DatasetVersion;
  /** The zone to give dates in. */
  zone: string;
  view: View;
  colors: MarkColors;
  source: QuerySource;
}
