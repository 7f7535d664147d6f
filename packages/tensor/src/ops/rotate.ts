import { checkShape, fusedOp } from "../fused-op";
import { type Tensor, tf } from "../tensorflow";

const op = fusedOp({
  name: "rotate",
  constants: [1],
  plan([x, angles]) {
    const [rows, pairs] = checkShape("rotate: angles", angles, [-1, -1]);
    if (pairs === 0 || x[x.length - 1] % (2 * pairs) !== 0 || tf.util.sizeFromShape(x.slice(0, -1)) % rows !== 0) {
      throw new RangeError(`rotate: angles of shape [${angles.join(", ")}] do not fit [${x.join(", ")}].`);
    }
    return { outputs: [x] };
  },
  plain([x, angles]) {
    const [rows, pairs] = angles.shape;
    const [first, second] = tf.split(tf.reshape(x, [rows, -1, 2 * pairs]), 2, 2);
    const [cos, sin] = [tf.cos, tf.sin].map((part) => tf.reshape(part(angles), [rows, 1, pairs]));
    const turned = [tf.sub(tf.mul(first, cos), tf.mul(second, sin)), tf.add(tf.mul(first, sin), tf.mul(second, cos))];
    return [tf.reshape(tf.concat(turned, 2), x.shape)];
  },
});

/**
 * Rotary encoding (Su et al., RoFormer): the product of a query and a key that are both turned depends only on the
 * difference of their angles. angles: [rows, pairs], and they take no gradient. x is read as [rows, copies, 2, pairs],
 * so that every head, and every query of one row, turns alike.
 */
export function rotate(x: Tensor, angles: Tensor): Tensor {
  return op([x, angles])[0];
}

const splitOp = fusedOp({
  name: "splitRotated",
  constants: [1],
  plan([packed, angles]) {
    const [rows, pairs] = checkShape("splitRotated: angles", angles, [-1, -1]);
    const leading = packed.slice(0, -1);
    const width = packed[packed.length - 1] / 3;
    if (pairs === 0 || width % (2 * pairs) !== 0 || tf.util.sizeFromShape(leading) !== rows) {
      throw new RangeError(`splitRotated: angles of shape [${angles.join(", ")}] do not fit [${packed.join(", ")}].`);
    }
    return { outputs: Array(3).fill([...leading, width]) };
  },
  plain([packed, angles]) {
    const [queries, keys, values] = tf.split(packed, 3, packed.rank - 1);
    return [rotate(queries, angles), rotate(keys, angles), values];
  },
});

/** Cuts `packed` [..., 3·width] into thirds, and turns the first two by one row of `angles` each. */
export function splitRotated(packed: Tensor, angles: Tensor): { queries: Tensor; keys: Tensor; values: Tensor } {
  const [queries, keys, values] = splitOp([packed, angles]);
  return { queries, keys, values };
}
