import { graphql, type ResultOf } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";

export const LeaderboardQuery = graphql(
  `
  query Leaderboard($datasetId: ID!, $metric: String, $shown: [String!], $direction: Direction, $part: Part, $fingerprint: String, $groupSeeds: Boolean, $models: [String!], $objective: String, $tags: [String!], $first: Int!, $after: String) {
    leaderboard(datasetId: $datasetId, metric: $metric, direction: $direction, part: $part, fingerprint: $fingerprint, groupSeeds: $groupSeeds, models: $models, objective: $objective, tags: $tags, first: $first, after: $after) {
      csvUrl latexUrl markdownUrl
      metric { name title unit higherIsBetter }
      cohort { fingerprint events includesSpace includesEnds }
      cohorts { fingerprint events runCount version includesSpace includesEnds }
      entries {
        nodes { rank mean deviation model objective options seedCount seconds metrics(names: $shown) { name mean deviation } runIds firstRun { id name } }
        pageInfo { ...PageInfo }
        totalCount
      }
    }
    active: runs(datasetId: $datasetId, statuses: [QUEUED, RUNNING], first: 1) { totalCount }
    dataset(id: $datasetId) { version { clock { unit } } }
  }
`,
  [PageInfo],
);

export type Leaderboard = ResultOf<typeof LeaderboardQuery>["leaderboard"];
export type Entry = Leaderboard["entries"]["nodes"][number];
