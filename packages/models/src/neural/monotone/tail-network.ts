import type { Random } from "@aftershock/events";
import { type Tensor, tf } from "@aftershock/tensor";
import { SHORTEST_WAIT } from "../batching/steps";
import { recurrentEncoder } from "../encoders/recurrent";
import { markShares } from "../heads/mark-shares";
import { LONGEST_WAIT, pickRows } from "../heads/query-slices";
import { drawClasses, type TailModel, tailHead } from "../heads/tail-head";
import { inverseSoftplus } from "../layers";
import type { Network, NetworkContext } from "../network";
import type { MonotoneOptions } from "./definitions";
import { MonotoneCurves } from "./monotone-curves";

const MOST_ITERATIONS = 50;
/** On the curve's value, or on the logarithm of the wait. */
const TOLERANCE = 1e-4;

/** IFNMTPP: Γ(k, t) = σ(−g(k, t)) / Z, where g is a monotone network and Z makes the Γ(k, 0) sum to 1. */
export function buildNetwork(context: NetworkContext<MonotoneOptions>): Network<Tensor> {
  const marks = context.spec.marks.length;
  const shares = markShares(context);
  const encoder = recurrentEncoder(context, { cell: "lstm", width: context.spec.options.width });
  const curves = new MonotoneCurves(context, {
    curves: marks,
    unbounded: true,
    offset: (mark) => -Math.log(shares[mark]),
  });
  /** log(Z·Γ) at a wait of 0: [rows, 1, marks]. */
  const logStarts = (histories: Tensor) => logFalling(curves.values(histories, tf.zeros([histories.shape[0], 1])));
  const normalise = (histories: Tensor, values: Tensor) =>
    tf.sub(logFalling(values), tf.logSumExp(logStarts(histories), 2, true));

  const model: TailModel = {
    marks,
    sliceSize: curves.sliceSize,
    logDensities(histories, waits, chosen) {
      const { value, slope } = curves.chosen(histories, tf.tensor1d(waits), chosen);
      const logPartition = tf.reshape(tf.logSumExp(logStarts(histories), 2), [-1]);
      return tf.sub(tf.addN([logFalling(value), logFalling(tf.neg(value)), tf.log(slope)]), logPartition);
    },
    logTails: (histories, waits) => normalise(histories, curves.values(histories, waits)),
    logHazards(histories, waits) {
      const { value, slope } = curves.slopedValues(histories, waits);
      return { tails: logFalling(value), hazards: tf.add(logFalling(tf.neg(value)), tf.log(slope)) };
    },
    closedForms: (state, stateRows) => ({
      sample(rows, random) {
        const drawn = { waits: new Float64Array(rows.length), marks: new Int32Array(rows.length) };
        for (let from = 0; from < rows.length; from += curves.sliceSize) {
          tf.tidy(() => {
            const histories = pickRows(
              state,
              rows.slice(from, from + curves.sliceSize).map((row) => stateRows[row]),
            );
            const starts = tf.reshape(logStarts(histories), [-1, marks]);
            const chosen = drawClasses(starts, random);
            drawn.marks.set(chosen, from);
            drawn.waits.set(invert(curves, histories, chosen, drawLevels(starts, chosen, random)), from);
          });
        }
        return drawn;
      },
    }),
  };
  return { encoder, head: tailHead(model) };
}

/** log σ(−x) */
function logFalling(x: Tensor): Tensor {
  return tf.neg(tf.softplus(x));
}

/** Inverse-transform sampling: the value of g at which each chosen mark's tail has fallen by a uniform factor. */
function drawLevels(logStarts: Tensor, marks: Int32Array, random: Random): Float64Array {
  const starts = logStarts.dataSync();
  const width = starts.length / marks.length;
  return Float64Array.from(marks, (mark, row) => inverseSoftplus(random.exponential() - starts[row * width + mark]));
}

/** The waits at which the chosen curves reach `levels`: Newton's method in log(wait), bisecting when it overshoots. */
function invert(curves: MonotoneCurves, histories: Tensor, marks: Int32Array, levels: Float64Array): Float64Array {
  const [low, high] = [SHORTEST_WAIT, LONGEST_WAIT].map((bound) =>
    new Float64Array(marks.length).fill(Math.log(bound)),
  );
  const logWaits = new Float64Array(marks.length);
  const lastMoves = new Float64Array(marks.length).fill(10);
  for (let iteration = 0, isMoving = true; isMoving && iteration < MOST_ITERATIONS; iteration++) {
    const waits = Float32Array.from(logWaits.map(Math.exp));
    const [values, slopes] = tf.tidy(() => {
      const { value, slope } = curves.chosen(histories, tf.tensor1d(waits), marks);
      return [value.dataSync(), slope.dataSync()];
    });
    isMoving = false;
    for (let row = 0; row < marks.length; row++) {
      const excess = values[row] - levels[row];
      if (Math.abs(excess) < TOLERANCE || lastMoves[row] < TOLERANCE) continue;
      (excess > 0 ? high : low)[row] = logWaits[row];
      const newton = logWaits[row] - excess / (slopes[row] * waits[row]);
      const isSafe = newton > low[row] && newton < high[row] && Math.abs(newton - logWaits[row]) < lastMoves[row] / 2;
      const next = isSafe ? newton : (low[row] + high[row]) / 2;
      lastMoves[row] = Math.abs(next - logWaits[row]);
      logWaits[row] = next;
      isMoving = true;
    }
  }
  return logWaits.map(Math.exp);
}
