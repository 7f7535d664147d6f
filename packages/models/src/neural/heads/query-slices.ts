import type { Waits } from "@aftershock/process";
import { type Tensor, tf } from "@aftershock/tensor";

/** In mean gaps. Later waits are answered as this one, since float32 products of them would overflow. */
export const LONGEST_WAIT = 1e12;

/**
 * Answers a law's queries on the back end, `sliceSize` at a time so that intermediate tensors stay in cache. `answer`
 * is given rows of the state and waits [rows, points], and returns `width` numbers for each wait. Where the queries
 * come in equal runs of one history, each run is one row, so that whatever depends on the row alone is done once.
 */
export function answerInSlices(
  at: Waits,
  stateRows: Int32Array,
  { width, sliceSize }: { width: number; sliceSize: number },
  answer: (rows: Int32Array, waits: Tensor) => Tensor,
): Float64Array {
  const answers = new Float64Array(at.waits.length * width);
  const points = commonRunLength(at.rows, sliceSize);
  const stride = points * Math.floor(sliceSize / points);
  for (let from = 0; from < at.waits.length; from += stride) {
    const waits = new Float32Array(Math.min(stride, at.waits.length - from));
    for (let query = 0; query < waits.length; query++) waits[query] = Math.min(at.waits[from + query], LONGEST_WAIT);
    const rows = new Int32Array(waits.length / points);
    for (let run = 0; run < rows.length; run++) rows[run] = stateRows[at.rows[from + run * points]];
    tf.tidy(() => answers.set(answer(rows, tf.tensor2d(waits, [rows.length, points])).dataSync(), from * width));
  }
  return answers;
}

/** The greatest length, up to `limit`, that divides every run of equal rows. */
function commonRunLength(rows: Int32Array, limit: number): number {
  let common = 0;
  for (let end = 1; end <= rows.length && common !== 1; end++) {
    if (end < rows.length && rows[end] === rows[end - 1]) continue;
    for (let other = end; other > 0; ) [common, other] = [other, common % other];
  }
  let length = Math.max(1, Math.min(common, limit));
  while (common % length !== 0) length--;
  return length;
}

export function pickRows(tensor: Tensor, rows: Int32Array): Tensor {
  return tf.gather(tensor, tf.tensor1d(rows, "int32"));
}
