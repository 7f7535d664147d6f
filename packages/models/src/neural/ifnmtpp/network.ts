import type { Random } from "@aftershock/base";
import { type Scalar, type Tensor, tf } from "@aftershock/tensor";
import { SHORTEST_WAIT } from "../batching/steps";
import { recurrentEncoder } from "../encoders/recurrent";
import { markShares } from "../heads/mark-shares";
import { LONGEST_WAIT, pickRows } from "../heads/query-slices";
import { drawClasses, type TailModel, tailHead } from "../heads/tail-head";
import { inverseSoftplus } from "../layers";
import { type MonotoneCurves, monotoneNetwork } from "../monotone/monotone-curves";
import type { MonotoneOptions } from "../monotone/options";
import type { Network, NetworkContext, Targets } from "../network";

const MOST_ITERATIONS = 50;
/** On the curve's value, or on the logarithm of the wait. */
const TOLERANCE = 1e-4;

/** IFNMTPP: Γ(k, t) = σ(−g(k, t)) / Z, where g is a monotone network and Z makes the Γ(k, 0) sum to 1. */
export function buildNetwork(context: NetworkContext<MonotoneOptions>): Network<Tensor> {
  const marks = context.spec.marks.length;
  const shares = markShares(context);
  const encoder = recurrentEncoder(context, { cell: "lstm", width: context.spec.options.width });
  const { current, sliceSize } = monotoneNetwork(context, {
    curves: marks,
    unbounded: true,
    offset: (mark) => -Math.log(shares[mark]),
  });

  const model: TailModel = {
    marks,
    sliceSize,
    logLikelihood: (state, targets) => logLikelihood(current(), state, targets),
    logTails(histories, waits) {
      const curves = current();
      return tf.sub(logFalling(curves.values(histories, waits)), tf.logSumExp(logStarts(curves, histories), 2, true));
    },
    logHazards(histories, waits) {
      const { value, slope } = current().slopedValues(histories, waits);
      return { tails: logFalling(value), hazards: tf.add(logFalling(tf.neg(value)), tf.log(slope)) };
    },
    closedForms: (state, stateRows) => ({
      sample(rows, random) {
        const drawn = { waits: new Float64Array(rows.length), marks: new Int32Array(rows.length) };
        for (let from = 0; from < rows.length; from += sliceSize) {
          tf.tidy(() => {
            const histories = pickRows(
              state,
              rows.slice(from, from + sliceSize).map((row) => stateRows[row]),
            );
            const curves = current();
            const starts = tf.reshape(logStarts(curves, histories), [-1, marks]);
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

/** Every wait is divided by its Z. The survival of one with no event is the same sum as Z, but at the wait's end. */
function logLikelihood(curves: MonotoneCurves, state: Tensor, { rows, waits, marks }: Targets): Scalar {
  const events = marks.length;
  const summed = Int32Array.from([...rows, ...rows.subarray(events)]);
  const times = new Float32Array(summed.length);
  const signs = new Float32Array(summed.length).fill(-1, 0, rows.length);
  times.set(waits.subarray(events), rows.length);
  signs.fill(1, rows.length);
  const tails = logFalling(curves.values(pickRows(state, summed), tf.tensor2d(times, [summed.length, 1])));
  const sums: Scalar = tf.sum(tf.mul(tf.logSumExp(tails, [1, 2]), tf.tensor1d(signs)));
  if (events === 0) return sums;
  const histories = pickRows(state, rows.subarray(0, events));
  const { value, slope } = curves.chosen(histories, tf.tensor1d(waits.subarray(0, events)), marks);
  // The derivative of σ is σ(x)·σ(−x), whose logarithm is x − 2·softplus(x).
  return tf.add(sums, tf.sum(tf.addN([value, tf.mul(tf.softplus(value), -2), tf.log(slope)])));
}

/** log(Z·Γ) at a wait of 0: [rows, 1, marks]. */
function logStarts(curves: MonotoneCurves, histories: Tensor): Tensor {
  return logFalling(curves.values(histories, tf.zeros([histories.shape[0], 1])));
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
