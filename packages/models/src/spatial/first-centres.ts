import type { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { knownPositions } from "@aftershock/process";
import type { Initialiser } from "../neural/training/parameters";
import type { Frame } from "./frame";

/** Starts `count` centres, as [dimensions, count], at training events that are drawn at random. */
export function centresAtEvents(train: EventLog | undefined, frame: Frame, count: number): Initialiser {
  const positions = train ? frame.standardise(knownPositions(train)) : [];
  const chosen: number[] = [];
  return (index: number, random: Random) => {
    chosen[index % count] ??= Math.floor(random.uniform() * positions[0].length);
    return positions[Math.floor(index / count)][chosen[index % count]];
  };
}
