import type { CovariateTerm, ModelState, PointProcess } from "@aftershock/process";
import { describeEffects, storedEffects } from "@aftershock/process/covariates";

/** As facts of a state: the effects of covariates in the first of these states that has any. */
export function effectsAmong(states: (ModelState | undefined)[]): { effects?: unknown } {
  const effects = states.find((state) => state?.facts?.effects)?.facts?.effects;
  return effects ? { effects } : {};
}

/** Networks and mixtures have no rate ratios of their own, so they report those of the best classical candidate. */
export function withEffects(
  process: PointProcess,
  terms: CovariateTerm[] | undefined,
  { facts }: ModelState,
): PointProcess {
  if (!terms || !facts?.effects || process.parameters?.effects) return process;
  const effects = describeEffects(terms, storedEffects(terms, facts.effects));
  return Object.assign(process, { parameters: { ...process.parameters, effects } });
}
