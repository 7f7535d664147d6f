import { describeOptions, InputError, type OptionDescription, suggest } from "@aftershock/base";
import { dcpd } from "./detectors/dcpd";
import type { Detector } from "./detectors/detector";
import { auto, hawkes, poisson } from "./detectors/parametric";
import { dcpdW, glr, greedy, score } from "./detectors/sliding";

export const DETECTORS: readonly Detector[] = [auto, poisson, hawkes, dcpd, dcpdW, glr, score, greedy];

export interface DetectorDescription {
  name: string;
  title: string;
  summary: string;
  options: OptionDescription[];
}

export function describeDetectors(): DetectorDescription[] {
  return DETECTORS.map(({ name }) => describeDetector(name));
}

export function describeDetector(name: string): DetectorDescription {
  const { title, summary, options } = findDetector(name);
  return { name, title, summary, options: describeOptions(options) };
}

export function findDetector(name: string): Detector {
  const detector = DETECTORS.find((candidate) => candidate.name === name);
  if (detector) return detector;
  const names = DETECTORS.map((candidate) => candidate.name);
  throw new InputError(`There is no detector "${name}". ${suggest(name, names)}The detectors are ${names.join(", ")}.`);
}
