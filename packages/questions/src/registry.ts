import { InputError, parseOptions, suggest } from "@aftershock/base";
import { analysisJob } from "./analysis/run";
import { changePointsJob } from "./changepoints/run";
import { evaluateJob } from "./evaluate/run";
import { forecastJob } from "./forecast/run";
import type { JobKind } from "./job-kind";
import { sampleJob } from "./sample/run";
import { simulateJob } from "./simulate/run";

const JOB_KINDS: JobKind[] = [analysisJob, changePointsJob, evaluateJob, forecastJob, sampleJob, simulateJob];

export function findJobKind(name: string): JobKind {
  const kind = JOB_KINDS.find((known) => known.name === name);
  if (kind) return kind;
  const names = JOB_KINDS.map((known) => known.name);
  throw new InputError(`There is no job "${name}". ${suggest(name, names)}Use ${names.join(", ")}.`);
}

/** Checks an input and fills in its defaults. Null counts as not given, as it does in GraphQL. */
export function parseJobInput(kind: JobKind, input: object): Record<string, unknown> {
  const given = Object.entries(input).filter(([, value]) => value !== null && value !== undefined);
  const parsed = parseOptions(kind.input, Object.fromEntries(given), kind.name);
  kind.check?.(parsed);
  return parsed;
}
