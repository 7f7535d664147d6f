import { graphql, type ResultOf } from "../graphql/graphql";

export const DenoisingQuery = graphql(`
  query Denoising($id: ID!, $sequence: String, $at: EventTime, $sampler: Sampler) {
    run(id: $id) {
      denoising(sequence: $sequence, at: $at, sampler: $sampler, samples: 400) {
        clock { unit }
        space { kind dimensions places }
        steps
        frames { step noise waits positions timeOnTime spaceOnSpace }
        observed { wait position place }
      }
    }
  }
`);

export type Denoising = ResultOf<typeof DenoisingQuery>["run"]["denoising"];
export type Frame = Denoising["frames"][number];
