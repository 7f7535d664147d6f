import type { ScoreFile } from "@aftershock/events";
import { compareScores } from "../evaluation/compare";
import type { BlockScores, Comparison } from "../evaluation/results";
import type { EventScores } from "./event-scores";
import { asScoreFile, eventsOfFile, matchScoreFile } from "./match-scores";

/**
 * The paired test of two sets of scores by event: each from `evaluate` with `byEvent`, or from `readEventScores`.
 * Throws an `InputError` that names the first difference unless they score the same events.
 */
export function compareEventScores(first: EventScores | ScoreFile, second: EventScores | ScoreFile): Comparison {
  const [one, other] = pairEventScores(first, second);
  return compareScores(one, other);
}

/** Both in the same blocks. A file is held to the model's events, or the second file to the first's. */
export function pairEventScores(...sides: (EventScores | ScoreFile)[]): BlockScores[] {
  const own = sides.find((side) => "clock" in side);
  const files = sides.map((side) => ("clock" in side ? asScoreFile(side, "The second model") : side));
  const expected = own ?? eventsOfFile(files[0]);
  return files.map((file) => matchScoreFile(file, expected, own ? "the model" : files[0].name));
}
