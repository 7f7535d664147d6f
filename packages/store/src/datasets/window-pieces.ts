import { type EventSequence, WindowCut } from "@aftershock/events";
import { type Piece, piecesBetween } from "./pieces";

/** An append that opens more windows than this is left to the code that checks the limit on sequences. */
const MOST_NEW_WINDOWS = 1000;

/**
 * What a change to excerpts of streams does to the windows that they are cut into, found from the windows that it
 * touches. Each excerpt holds its stream's first and last events. Undefined if a stream starts elsewhere or ends earlier.
 */
export function piecesOfWindows(
  before: EventSequence[],
  after: EventSequence[],
  length: number,
  isAlone: boolean,
): { pieces: Piece[]; newSequences: number } | undefined {
  const pieces: Piece[] = [];
  let newSequences = 0;
  for (const [index, stream] of after.entries()) {
    const old = new WindowCut(before[index], length, isAlone);
    const grown = new WindowCut(stream, length, isAlone);
    const opened = grown.count - old.count;
    if (old.start !== grown.start || grown.end < old.end || opened > MOST_NEW_WINDOWS) return undefined;
    const touched = new Set(Array.from({ length: opened + 1 }, (_, later) => old.count - 1 + later));
    for (const time of [...before[index].times, ...stream.times]) {
      // Rounding may put a time at an edge on either side of it.
      for (const side of [-1, 0, 1]) touched.add(Math.floor((time - old.start) / length) + side);
    }
    const places = [...touched].sort((left, right) => left - right);
    const windowsOf = (cut: WindowCut): EventSequence[] =>
      places.filter((place) => place >= 0 && place < cut.count).map((place) => cut.window(place));
    pieces.push(...(piecesBetween(windowsOf(old), windowsOf(grown), { areExcerpts: true }) ?? []));
    newSequences += opened;
  }
  return { pieces, newSequences };
}
