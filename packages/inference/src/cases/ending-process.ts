import type { LawScale, NextEventLaw, Paths, PointProcess, Waits } from "@aftershock/process";
import { compensatorOf, momentsOf } from "@aftershock/process";
import { advanceState, type CaseState } from "./stages/case-state";
import { type Course, chanceOpen } from "./stages/course";

/** However surely a case has ended, what would follow if it had not keeps this much weight, and so stays defined. */
const LEAST_OPEN = 1e-30;

/** A process that ends after each event with the chance that `course` gives, and otherwise goes on as `open` does. */
export function endingProcess(open: PointProcess, course: Course, scale: LawScale): PointProcess {
  const lawOf = (law: NextEventLaw, states: CaseState[]): NextEventLaw =>
    endingLaw(
      law,
      Float64Array.from(states, (state) => course.chanceOfEnding(state)),
      scale,
    );
  const { drawsParameters, particles, denoiser, parameters } = open;
  return {
    ...{ drawsParameters, particles, denoiser, parameters },
    *read(sequences, from) {
      for (const block of open.read(sequences, from)) {
        const states = Array.from(block.seen, (seen, row) => course.stateOf(sequences[block.sequence[row]], seen));
        yield { ...block, law: lawOf(block.law, states) };
      }
    },
    branch(history, count, random): Paths {
      const paths = open.branch(history, count, random);
      let states = Array.from({ length: count }, () => course.stateOf(history));
      return {
        law: () => lawOf(paths.law(), states),
        advance(events) {
          paths.advance(events);
          for (const [path, state] of states.entries()) {
            advanceState(state, events.waits[path], events.marks[path], course.stages.kinds);
          }
        },
        keep(kept) {
          paths.keep(kept);
          states = Array.from(kept, (path) => states[path]);
        },
        dispose: () => paths.dispose(),
      };
    },
    dispose: () => open.dispose(),
  };
}

/**
 * The law whose survival is p + (1 − p)·S(wait), where p is the chance of ending and S the open law's survival. Its
 * intensity is the open law's times the chance that the case is still open, which falls as the silence grows.
 */
function endingLaw(open: NextEventLaw, chances: Float64Array, scale: LawScale): NextEventLaw {
  const width = scale.marks.length;
  // The intensity and the compensator are asked of the same queries, and both need the open law's compensator.
  let last: { at: Waits; compensators: Float64Array } | undefined;
  const compensatorsAt = (at: Waits): Float64Array => {
    if (last?.at !== at) last = { at, compensators: compensatorOf(open, at, scale) };
    return last.compensators;
  };
  const chancesOpen = (at: Waits): Float64Array => {
    const isSilent = at.waits.some((wait, query) => wait > 0 && chances[at.rows[query]] > 0);
    const compensators = isSilent ? compensatorsAt(at) : new Float64Array(at.rows.length);
    return compensators.map((compensator, query) => chanceOpen(chances[at.rows[query]], compensator));
  };
  return {
    size: open.size,
    ending: { open, chancesOpen },
    space: open.space,
    sampleMagnitudes: open.sampleMagnitudes?.bind(open),
    intensity(at) {
      const shares = chancesOpen(at);
      return open.intensity(at).map((rate, cell) => {
        const share = shares[Math.floor(cell / width)];
        return share > 0 ? share * rate : 0;
      });
    },
    logIntensity(at, marks) {
      const rates = open.logIntensity ? undefined : open.intensity(at);
      const own = open.logIntensity?.(at, marks);
      return compensatorsAt(at).map((compensator, query) => {
        const ending = chances[at.rows[query]];
        const logShare = ending === 0 ? 0 : Math.log1p(-ending) - compensator + endingCompensator(ending, compensator);
        return logShare + (own?.[query] ?? Math.log(rates?.[query * width + marks[query]] ?? 0));
      });
    },
    compensator: (at) =>
      compensatorsAt(at).map((compensator, query) => endingCompensator(chances[at.rows[query]], compensator)),
    componentsAt: (at) => [{ law: open, shares: chancesOpen(at).map((share) => Math.max(share, LEAST_OPEN)) }],
    moments() {
      const { probabilities, meanWaits, lostMass } = momentsOf(open, scale);
      const massOf = (row: number): number => (1 - chances[row]) * (1 - lostMass[row]);
      return { probabilities: probabilities.map((share, cell) => share * massOf(Math.floor(cell / width))), meanWaits };
    },
  };
}

function endingCompensator(ending: number, compensator: number): number {
  return ending === 0 ? compensator : -Math.log1p((1 - ending) * Math.expm1(-compensator));
}
