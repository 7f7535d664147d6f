import type { CovariateTable, EventSequence } from "@aftershock/events";
import type { ModelSpec, ModelState, PointProcess } from "@aftershock/process";
import { describeEffects, RateFactor, storedEffects } from "@aftershock/process/covariates";

/**
 * A process whose rate the covariates of its sequences multiply. `build` makes it for one table's factor, or for none.
 * A model that was fitted without covariates is just the latter.
 */
export function drivenProcess(
  { covariates: terms }: ModelSpec<unknown>,
  { facts }: ModelState,
  build: (factor?: RateFactor) => PointProcess,
): PointProcess {
  const plain = build();
  if (!terms) return plain;
  const effects = storedEffects(terms, facts?.effects);
  const built = new WeakMap<CovariateTable, PointProcess>();
  const processFor = (sequence?: EventSequence): PointProcess => {
    const table = sequence?.covariates;
    if (!table) return plain;
    const process = built.get(table) ?? build(new RateFactor(table, terms, effects));
    built.set(table, process);
    return process;
  };
  const { particles } = plain;
  return {
    ...plain,
    // The sequences of one reading come from one log, and share its table.
    read: (sequences, from) => processFor(sequences[0]).read(sequences, from),
    branch: (history, count, random) => processFor(history).branch(history, count, random),
    ...(particles && {
      particles: { ...particles, of: (sequence) => (processFor(sequence).particles ?? particles).of(sequence) },
    }),
    parameters: { ...plain.parameters, effects: describeEffects(terms, effects) },
  };
}
