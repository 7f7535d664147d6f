import { checkShape, fusedOp } from "../fused-op";
import { type Tensor, tf } from "../tensorflow";

export interface AttentionOptions {
  /** It must divide the widths of the queries and of the values. */
  heads: number;
  /** For each query, the keys [from, to) of its own sequence that it sees: [batch, queries, 2]. With none it gives 0. */
  spans: Int32Array;
  /** Adds a key of score 0 and value 0, so that the weights may sum to less than 1. */
  abstain?: boolean;
}

/** Queries that the plain version takes together. */
const BLOCK = 32;
const HIDDEN = -1e30;

const op = fusedOp<Required<AttentionOptions>>({
  name: "attention",
  integers: [3],
  plan([queries, keys, values], { heads, abstain }) {
    const [batch, count, width] = checkShape("attention: queries", queries, [-1, -1, -1]);
    const [, keyCount] = checkShape("attention: keys", keys, [batch, -1, width]);
    const [, , valueWidth] = checkShape("attention: values", values, [batch, keyCount, -1]);
    if (!Number.isInteger(heads) || heads < 1 || heads > width || width % heads !== 0 || valueWidth % heads !== 0) {
      throw new RangeError(`attention: ${heads} heads do not divide the widths ${width} and ${valueWidth}.`);
    }
    return { outputs: [[batch, count, valueWidth]], numbers: [heads, abstain ? 1 : 0] };
  },
  plain([queries, keys, values], { heads, spans, abstain }) {
    const { blocks, queryRows, keyRows, places, mask } = layOut(spans);
    const byHead = (x: Tensor, rows: Int32Array): Tensor => {
      const picked = tf.gather(tf.reshape(x, [-1, x.shape[2] ?? 0]), tf.tensor1d(rows, "int32"));
      return tf.transpose(tf.reshape(picked, [blocks, rows.length / blocks, heads, -1]), [0, 2, 1, 3]);
    };
    const products = tf.matMul(byHead(queries, queryRows), byHead(keys, keyRows), false, true);
    const hidden = tf.tensor(mask, [blocks, 1, BLOCK, keyRows.length / blocks]);
    const scores = tf.add(tf.mul(products, Math.sqrt(heads / (queries.shape[2] ?? 1))), hidden);
    const most = tf.maximum(tf.max(scores, -1, true), abstain ? 0 : HIDDEN / 2);
    const weights = tf.exp(tf.sub(scores, most));
    // The largest weight is 1, unless the query sees no key.
    const total = tf.add(tf.sum(weights, -1, true), abstain ? tf.exp(tf.neg(most)) : 1e-12);
    const mixed = tf.transpose(tf.matMul(tf.div(weights, total), byHead(values, keyRows)), [0, 2, 1, 3]);
    const rows = tf.gather(tf.reshape(mixed, [blocks * BLOCK, -1]), tf.tensor1d(places, "int32"));
    return [tf.reshape(rows, [...queries.shape.slice(0, 2), -1])];
  },
});

/**
 * Scaled dot-product attention, at a cost of the queries times their longest span. It is fastest where neighbouring
 * queries have overlapping spans. queries: [batch, count, width]; keys: [batch, keyCount, width];
 * values: [batch, keyCount, valueWidth]; the result: [batch, count, valueWidth].
 */
export function attention(queries: Tensor, keys: Tensor, values: Tensor, options: AttentionOptions): Tensor {
  const [batch, count] = queries.shape;
  const [, keyCount] = keys.shape;
  checkShape("attention: spans", [options.spans.length], [2 * batch * count]);
  const spans = new Int32Array(options.spans.length);
  for (let sequence = 0, i = 0; sequence < batch; sequence++) {
    for (let query = 0; query < count; query++, i += 2) {
      const from = options.spans[i];
      const to = options.spans[i + 1];
      if (from < 0 || to < from || to > keyCount) {
        throw new RangeError(`attention: the span [${from}, ${to}) is not within the ${keyCount} keys.`);
      }
      spans[i] = sequence * keyCount + from;
      spans[i + 1] = sequence * keyCount + to;
    }
  }
  const attributes = { heads: options.heads, spans, abstain: options.abstain ?? false };
  return tf.tidy(() => op([queries, keys, values, tf.tensor1d(spans, "int32")], attributes)[0]);
}

/**
 * Each of `length` queries sees its own key and those before it, `window` in all. The keys begin with `earlier` ones
 * that have no query.
 */
export function causalSpans(batch: number, length: number, window: number, earlier = 0): Int32Array {
  const spans = new Int32Array(2 * batch * length);
  for (let i = 0; i < length; i++) {
    spans[2 * i] = Math.max(0, earlier + i + 1 - window);
    spans[2 * i + 1] = earlier + i + 1;
  }
  for (let sequence = 1; sequence < batch; sequence++) spans.copyWithin(2 * sequence * length, 0, 2 * length);
  return spans;
}

interface Layout {
  blocks: number;
  /** [blocks, BLOCK] and [blocks, keys in a block]. Padding points at row 0, and is masked. */
  queryRows: Int32Array;
  keyRows: Int32Array;
  /** Where each query lies in `queryRows`. */
  places: Int32Array;
  /** Added to the scores: [blocks, BLOCK, keys in a block]. */
  mask: Float32Array;
}

/** Groups neighbouring queries into blocks that each need a bounded run of keys. */
function layOut(spans: Int32Array): Layout {
  const count = spans.length / 2;
  let longest = 0;
  for (let query = 0; query < count; query++) longest = Math.max(longest, spans[2 * query + 1] - spans[2 * query]);
  const groups: { first: number; size: number; from: number; to: number }[] = [];
  for (let query = 0; query < count; query++) {
    const from = spans[2 * query];
    const to = spans[2 * query + 1];
    const group = groups.at(-1);
    if (group && group.size < BLOCK && Math.max(to, group.to) - Math.min(from, group.from) <= longest + BLOCK) {
      Object.assign(group, { size: group.size + 1, from: Math.min(from, group.from), to: Math.max(to, group.to) });
    } else groups.push({ first: query, size: 1, from, to });
  }
  const keys = groups.reduce((most, { from, to }) => Math.max(most, to - from), 1);
  const blocks = groups.length;
  const [queryRows, keyRows, places] = [blocks * BLOCK, blocks * keys, count].map((size) => new Int32Array(size));
  const mask = new Float32Array(blocks * BLOCK * keys).fill(HIDDEN);
  for (const [block, { first, size, from, to }] of groups.entries()) {
    for (let key = from; key < to; key++) keyRows[block * keys + key - from] = key;
    for (let query = first, place = block * BLOCK; query < first + size; query++, place++) {
      queryRows[place] = query;
      places[query] = place;
      mask.fill(0, place * keys + spans[2 * query] - from, place * keys + spans[2 * query + 1] - from);
    }
  }
  return { blocks, queryRows, keyRows, places, mask };
}
