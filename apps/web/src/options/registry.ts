import { graphql, type ResultOf } from "../graphql/graphql";
import { type DataResult, useData } from "../graphql/use-data";

/** What `OptionFields` needs of the API's description of an option. */
export const OptionDescription = graphql(`
  fragment OptionDescription on Option { name type description default choices minimum maximum }
`);

const RegistryQuery = graphql(
  `
  query Registry {
    models { name title summary isDefault neural needsPositions objectives answers options { ...OptionDescription } }
    objectives { name title summary }
    metrics { name title unit higherIsBetter }
  }
`,
  [OptionDescription],
);

export type Option = ResultOf<typeof OptionDescription>;
export type Registry = ResultOf<typeof RegistryQuery>;
export type Model = Registry["models"][number];
export type Metric = Registry["metrics"][number];

/** The models, objectives and metrics that the server knows. */
export function useRegistry(): DataResult<Registry> {
  return useData(RegistryQuery, {}, { immutable: true });
}
