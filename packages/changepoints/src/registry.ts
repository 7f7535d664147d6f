import { describeOptions, type OptionDescription } from "@aftershock/base";
import { PLUGIN_ADVICE, Registry } from "@aftershock/process";
import { dcpd } from "./detectors/dcpd";
import type { Detector } from "./detectors/detector";
import { auto, hawkes, poisson } from "./detectors/parametric";
import { dcpdW, glr, greedy, score } from "./detectors/sliding";

const BUILT_IN: Detector[] = [auto, poisson, hawkes, dcpd, dcpdW, glr, score, greedy];

/** The built-in detectors, then those of plug-ins. */
export const detectorRegistry = new Registry<Detector>(
  { kind: "detector", plural: "detectors", advice: PLUGIN_ADVICE },
  BUILT_IN,
);

export interface DetectorDescription {
  name: string;
  title: string;
  summary: string;
  options: OptionDescription[];
}

export function describeDetectors(): DetectorDescription[] {
  return detectorRegistry.all().map(({ name }) => describeDetector(name));
}

export function describeDetector(name: string): DetectorDescription {
  const { title, summary, options } = findDetector(name);
  return { name, title, summary, options: describeOptions(options) };
}

export function findDetector(name: string): Detector {
  return detectorRegistry.find(name);
}
