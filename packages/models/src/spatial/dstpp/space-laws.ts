import { Random } from "@aftershock/base";
import { dot } from "@aftershock/numerics";
import type { SpaceLaw, Waits } from "@aftershock/process";
import { tf } from "@aftershock/tensor";
import { Cloud } from "../../neural/heads/cloud";
import { type Columns, type Frame, toColumns } from "../frame";
import { inSlices, type LocatedEvents } from "../located-events";
import { type Diffusion, POINTS_PER_SLICE } from "./diffusion";
import type { DiffusionState } from "./encoder";
import { exactLogDensities, type Observed, variationalBounds } from "./likelihood";

/** A diffusion after some histories: history h is row `stateRows[h]` of the state. */
export interface Histories {
  diffusion: Diffusion;
  state: DiffusionState;
  stateRows: Int32Array;
  /** The cloud of each of these histories. */
  cloudsOf(rows: Int32Array): Cloud[];
}

const BOUND_PAIRS = 8;
/** A position for a given wait is picked from fresh joint draws: this many for each query, and never fewer in all. */
const POOL_PER_QUERY = 4;
const LEAST_POOL = 32;
const GREATEST_POOL = 8192;

function queriesOf({ stateRows }: Histories, at: Waits, positions: Columns): LocatedEvents {
  return { rows: at.rows.map((row) => stateRows[row]), waits: at.waits, marks: at.rows, positions };
}

/**
 * The position given the wait, for coordinates. Its log-density is the exact joint one less the cloud's for the wait,
 * so the total log-likelihood is exact, and only its division between time and space is an estimate.
 */
export function coordinateLaw(histories: Histories, frame: Frame): SpaceLaw {
  const { diffusion, state, cloudsOf } = histories;
  const { coding, denoiser, options } = diffusion;
  const givenWait = (
    at: Waits,
    positions: Columns,
    copies: number,
    joint: (observed: Observed) => Float64Array,
  ): Float64Array => {
    const logs = new Float64Array(at.rows.length);
    inSlices(queriesOf(histories, at, positions), Math.ceil(POINTS_PER_SLICE / copies), (slice, offset) =>
      tf.tidy(() =>
        logs.set(joint({ state, rows: slice.rows, points: coding.encode(slice.waits, slice.positions) }), offset),
      ),
    );
    const clouds = cloudsOf(at.rows);
    return logs.map((log, query) => {
      const wait = Math.exp(coding.logWait(coding.encodeWait(at.waits[query])));
      return log - coding.logJacobian(wait) - clouds[query].logDensity(wait);
    });
  };
  return {
    logDensity: (at, _, positions) =>
      givenWait(at, positions, coding.size, (observed) =>
        exactLogDensities(denoiser, observed, options.likelihoodSteps),
      ),
    logDensityBound(at, _, positions) {
      const random = new Random(at.rows.length);
      return givenWait(at, positions, 2 * BOUND_PAIRS, (observed) =>
        variationalBounds(denoiser, observed, BOUND_PAIRS, coding.size, random),
      );
    },
    mean(at) {
      const points = cloudsOf(at.rows).map((cloud, query) => {
        const shares = cloud.shares(at.waits[query]);
        return cloud.positions.map((axis) => dot(shares, axis));
      });
      return frame.restore(toColumns(points, frame.dimensions));
    },
    sample: (at, _, random) => toColumns(pickFromPools(histories, at, random), frame.dimensions),
  };
}

function pickFromPools({ diffusion, state, stateRows }: Histories, at: Waits, random: Random): number[][] {
  const rows = Array.from(at.rows, (row) => stateRows[row]);
  const counts = new Map<number, number>();
  for (const row of rows) counts.set(row, (counts.get(row) ?? 0) + 1);
  const owners = [...counts].flatMap(([row, count]) =>
    new Array<number>(Math.max(LEAST_POOL, Math.min(POOL_PER_QUERY * count, GREATEST_POOL))).fill(row),
  );
  const { waits, positions } = diffusion.draw(state, Int32Array.from(owners), random);
  const pools = new Map<number, Cloud>();
  for (let from = 0, to = 1; to <= owners.length; to++) {
    if (owners[to] === owners[from]) continue;
    pools.set(
      owners[from],
      new Cloud(
        waits.subarray(from, to).map(Math.log),
        positions.map((axis) => axis.subarray(from, to)),
      ),
    );
    from = to;
  }
  return rows.map((row, query) => {
    const pool = pools.get(row) as Cloud;
    const picked = random.categorical(pool.shares(at.waits[query]));
    return pool.positions.map((axis) => axis[picked]);
  });
}

/** The place given the wait: the denoiser's own probabilities, when it is shown the wait without noise. */
export function placeLaw(histories: Histories, places: number): SpaceLaw {
  const { coding, denoiser } = histories.diffusion;
  const logChances = (at: Waits): Float32Array[] => {
    const table: Float32Array[] = [];
    inSlices(queriesOf(histories, at, [at.waits.map(() => 0)]), POINTS_PER_SLICE, ({ rows, waits, positions }) =>
      tf.tidy(() => {
        const points = tf.tensor2d(coding.encode(waits, positions), [rows.length, coding.size]);
        const { placeLogits = points } = denoiser.denoise(points, [0], denoiser.condition(histories.state, rows));
        const logs = tf.logSoftmax(placeLogits).dataSync() as Float32Array;
        for (let start = 0; start < logs.length; start += places) table.push(logs.subarray(start, start + places));
      }),
    );
    return table;
  };
  return {
    logDensity: (at, _, [own]) => Float64Array.from(logChances(at), (logs, query) => logs[own[query]]),
    mean: (at) =>
      toColumns(
        logChances(at).map((logs) => logs.map(Math.exp)),
        places,
      ),
    sample: (at, _, random) => [Float64Array.from(logChances(at), (logs) => random.categorical(logs.map(Math.exp)))],
  };
}
