import { checkShape, fusedOp } from "../fused-op";
import { type Tensor, tf } from "../tensorflow";
import { activate } from "./activation";
import { plainScan } from "./recurrent";

/** A diagonal complex linear system. Along the last axis of each tensor come n real parts, then n imaginary parts. */
export interface LinearSystem {
  states: Tensor;
  rates: Tensor;
}

function evolved({ states, rates }: LinearSystem, waits: Tensor, drives?: Tensor): Tensor {
  const axis = states.rank - 1;
  const [decay, angle] = tf.split(tf.mul(rates, waits), 2, axis);
  const [re, im] = tf.split(drives ? tf.add(states, drives) : states, 2, axis);
  const [cos, sin] = [tf.cos(angle), tf.sin(angle)].map((part) => tf.mul(tf.exp(decay), part));
  const turned = tf.concat([tf.sub(tf.mul(re, cos), tf.mul(im, sin)), tf.add(tf.mul(re, sin), tf.mul(im, cos))], axis);
  return drives ? tf.sub(turned, drives) : turned;
}

const evenWidth = (width: number): number => width + (width % 2);

const evolveOp = fusedOp({
  name: "evolve",
  constants: [2],
  plan([states, rates, waits, drives]) {
    const [rows, points] = checkShape("evolve: waits", waits, [-1, -1]);
    const [, width] = checkShape("evolve: states", states, [rows, evenWidth(states[1])]);
    checkShape("evolve: rates", rates, states);
    if (drives) checkShape("evolve: drives", drives, [rows, points, width]);
    return { outputs: [[rows, points, width]] };
  },
  plain: ([states, rates, waits, drives]) => [
    evolved({ states: tf.expandDims(states, 1), rates: tf.expandDims(rates, 1) }, tf.expandDims(waits, 2), drives),
  ],
});

/**
 * exp(rate · wait) · (state + drive) − drive, the exact solution for a drive held constant over the wait.
 * system: [rows, 2n]; waits: [rows, points]; drives and the result: [rows, points, 2n].
 */
export function evolve({ states, rates }: LinearSystem, waits: Tensor, drives?: Tensor): Tensor {
  return evolveOp([states, rates, waits, ...(drives ? [drives] : [])])[0];
}

const scanOp = fusedOp({
  name: "stateSpaceScan",
  constants: [2],
  plan([impulses, rates, gaps, firstStates, firstRates, drives]) {
    const [batch, length] = checkShape("stateSpaceScan: gaps", gaps, [-1, -1]);
    const [, , width] = checkShape("stateSpaceScan: impulses", impulses, [batch, length, evenWidth(impulses[2])]);
    checkShape("stateSpaceScan: rates", rates, impulses);
    for (const first of [firstStates, firstRates])
      checkShape("stateSpaceScan: the initial system", first, [batch, width]);
    if (drives) checkShape("stateSpaceScan: drives", drives, impulses);
    return { outputs: [impulses, impulses] };
  },
  plain([impulses, allRates, gaps, firstStates, firstRates, ...drives]) {
    const inputs = [impulses, allRates, tf.expandDims(gaps, 2), ...drives];
    const [after, , before] = plainScan(
      inputs,
      [firstStates, firstRates],
      ([impulse, nextRates, gap, drive], [states, rates]) => {
        const reached = evolved({ states, rates }, gap, drive);
        return [tf.add(reached, impulse), nextRates, reached];
      },
    );
    return [before, after];
  },
});

/**
 * Evolves a system over each gap and then adds that step's impulse. `rates` hold from their step until the next, and
 * `drives` over the gap before their step. All are [batch, length, 2n] but gaps [batch, length] and initial [batch, 2n].
 */
export function stateSpaceScan(
  initial: LinearSystem,
  { impulses, rates, gaps, drives }: { impulses: Tensor; rates: Tensor; gaps: Tensor; drives?: Tensor },
): { before: Tensor; after: Tensor } {
  const [before, after] = scanOp([impulses, rates, gaps, initial.states, initial.rates, ...(drives ? [drives] : [])]);
  return { before, after };
}

const skipGeluOp = fusedOp({
  name: "skipGelu",
  plan([y, u, skip]) {
    checkShape("skipGelu: u", u, y);
    checkShape("skipGelu: skip", skip, [Math.max(1, y[y.length - 1])]);
    return { outputs: [y] };
  },
  plain: ([y, u, skip]) => [activate(tf.add(y, tf.mul(skip, u)), "gelu")],
});

/** gelu(y + skip · u). y, u: [..., width]; skip: [width]. */
export function skipGelu(y: Tensor, u: Tensor, skip: Tensor): Tensor {
  return skipGeluOp([y, u, skip])[0];
}
