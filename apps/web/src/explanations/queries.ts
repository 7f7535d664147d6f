import type { EventTime } from "@aftershock/report";
import { graphql, type ResultOf } from "../graphql/graphql";

/** The variables that every query about the visible range starts with. */
export interface RangeVariables {
  id: string;
  sequence?: string;
  start?: EventTime;
  end?: EventTime;
  limit: number;
}

export const ExplanationQuery = graphql(`
  query Explanation($id: ID!, $sequence: String, $start: EventTime, $end: EventTime, $limit: Int!) {
    run(id: $id) {
      id
      explanation(sequence: $sequence, start: $start, end: $end, limit: $limit) {
        sequence marks start end isNarrowed sequenceStart sequenceEnd sequenceEvents warnings
        clock { unit }
        curve { times intensity }
        events { index time mark lifetimeInfluence netInfluence backgroundProbability parent parentProbability }
      }
    }
  }
`);

/** The group is traced at the times of the curve that comes with it. */
export const GroupQuery = graphql(`
  query GroupInfluence(
    $id: ID!, $sequence: String, $start: EventTime, $end: EventTime, $limit: Int!, $events: [Int!], $marks: [String!]
  ) {
    run(id: $id) {
      id
      explanation(sequence: $sequence, start: $start, end: $end, limit: $limit) {
        sequence start end
        curve { times intensity }
        group(events: $events, marks: $marks) {
          size lifetimeInfluence netInfluence influence cumulativeInfluence particle
        }
      }
    }
  }
`);

export const AttributionQuery = graphql(`
  query Attribution($id: ID!, $sequence: String, $index: Int!) {
    run(id: $id) {
      id
      explanation(sequence: $sequence) {
        attribution(index: $index, first: 8) { index time mark intensity baseline sources { index time mark influence } }
      }
    }
  }
`);

export type Explanation = ResultOf<typeof ExplanationQuery>["run"]["explanation"];
export type ExplainedEvent = Explanation["events"][number];
export type Traced = ResultOf<typeof GroupQuery>["run"]["explanation"];
export type Attribution = ResultOf<typeof AttributionQuery>["run"]["explanation"]["attribution"];
