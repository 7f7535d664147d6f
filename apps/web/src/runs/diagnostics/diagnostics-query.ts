import { graphql, type ResultOf } from "../../graphql/graphql";

export const CheckFields = graphql(`
  fragment CheckFields on Diagnostics {
    qq { expected observed lower upper }
    timeCalibration { level observed }
    markCalibration { confidence accuracy events }
    rareThreshold
    marks { mark share rare events expectedEvents f1 mae }
  }
`);

export const CheckScores = graphql(`fragment CheckScores on Metrics { events timeUnit ksStatistic ksPValue pce ece }`);

export const DiagnosticsQuery = graphql(
  `
  query Diagnostics($id: ID!) {
    run(id: $id) {
      diagnostics { test { ...CheckFields } validation { ...CheckFields } }
      metrics { test { ...CheckScores } validation { ...CheckScores } }
    }
  }
`,
  [CheckFields, CheckScores],
);

export type Diagnostics = ResultOf<typeof CheckFields> & ResultOf<typeof CheckScores>;
