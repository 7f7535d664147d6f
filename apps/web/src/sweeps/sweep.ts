import { toLabel } from "@aftershock/report";
import { graphql, type ResultOf } from "../graphql/graphql";

export const SweepQuery = graphql(`
  query Sweep($id: ID!) {
    sweep(id: $id) {
      id name model status strategy seeds concurrency stopWeakAfter finishedCount createdAt finishedAt viewerCanEdit
      project { id name }
      datasetVersion { number dataset { id name } }
      dimensions { name values log }
      best { id name validationLogLikelihood testLogLikelihood }
      trials { id status stoppedEarly seed options epoch seconds error waitingFor validationLogLikelihood }
    }
  }
`);

export type Sweep = ResultOf<typeof SweepQuery>["sweep"];
export type Trial = Sweep["trials"][number];

/** Something that differs between the trials of a sweep. */
export interface Setting {
  name: string;
  label: string;
  /** Its values, if they were listed. Otherwise they were drawn from a range. */
  values: readonly unknown[] | null;
  log: boolean;
  of(trial: Trial): unknown;
}

/** The options that a sweep varies, and then the seed, unless it is the same throughout. */
export function settingsOf({ dimensions, seeds }: Pick<Sweep, "dimensions" | "seeds">): Setting[] {
  const options = dimensions.map((dimension) => ({
    ...dimension,
    label: toLabel(dimension.name),
    of: (trial: Trial) => (trial.options as Record<string, unknown>)[dimension.name],
  }));
  const seed = { name: "seed", label: "Seed", values: seeds, log: false, of: (trial: Trial) => trial.seed };
  return seeds.length > 1 || options.length === 0 ? [...options, seed] : options;
}
