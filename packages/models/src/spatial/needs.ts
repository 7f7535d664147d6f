import type { EventLog, Space } from "@aftershock/events";
import type { DataTraits, ModelSpec } from "@aftershock/process";

/** The space of a model that needs positions. Requests are checked first, so only a damaged file has none. */
export function spaceOf({ space }: ModelSpec<unknown>): Space {
  if (!space) throw new Error("it does not say what its positions are.");
  return space;
}

/** For `Parameters.fixed`, which computes only while the training data are at hand. */
export function fromTraining(
  train: EventLog | undefined,
  measure: (train: EventLog) => ArrayLike<number>,
): () => ArrayLike<number> {
  return () => (train ? measure(train) : []);
}

/** The `refuse` of a model whose kernels need distances. */
export function refusePlaces(
  name: string,
): (options: unknown, objective: unknown, data?: DataTraits) => string | undefined {
  return (_options, _objective, data) =>
    data?.space?.kind === "places"
      ? `${name} needs coordinates, and these data have named places. Use dstpp, or name the x and y columns.`
      : undefined;
}
