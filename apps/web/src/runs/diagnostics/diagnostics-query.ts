import { graphql, type ResultOf } from "../../graphql/graphql";

const Checks = graphql(`
  fragment Checks on Diagnostics {
    qq { expected observed lower upper }
    timeCalibration { level observed }
    markCalibration { confidence accuracy events }
    rareThreshold
    marks { mark share rare events expectedEvents f1 mae }
  }
`);

const CheckScores = graphql(`fragment CheckScores on Metrics { events timeUnit ksStatistic ksPValue pce ece }`);

export const DiagnosticsQuery = graphql(
  `
  query Diagnostics($id: ID!) {
    run(id: $id) {
      diagnostics { test { ...Checks } validation { ...Checks } }
      metrics { test { ...CheckScores } validation { ...CheckScores } }
    }
  }
`,
  [Checks, CheckScores],
);

export type Diagnostics = ResultOf<typeof Checks> & ResultOf<typeof CheckScores>;
