import { type Tensor, tf } from "./tensorflow";

type Thunks = Record<string, () => Tensor>;

interface TapeNode {
  kernelName: string;
  inputs: Record<string, Tensor>;
  outputs: Tensor[];
  saved?: { dispose(): void }[];
  /** A missing gradient of an output counts as zero. */
  gradient?(outputGradients: (Tensor | undefined)[]): Thunks;
}

/** The engine's tape. `tf.customGrad` would allow only one output, and costs a kernel call for each saved tensor. */
interface Tape {
  state: { activeTape: TapeNode[] | null };
  isTapeOn(): boolean;
  startTape(): void;
  endTape(): void;
}

const tape = (): Tape => tf.engine() as unknown as Tape;

export function isTapeOn(): boolean {
  return tape().isTapeOn();
}

/**
 * A tape node. It keeps the memory that its gradient needs until the tape disposes of it, even if the tensors go first.
 */
class FusedNode implements TapeNode {
  readonly inputs: Record<string, Tensor>;
  readonly saved = [this];
  private readonly backend = tf.backend();
  private readonly claimed: object[];

  constructor(
    readonly kernelName: string,
    inputs: Tensor[],
    readonly outputs: Tensor[],
    needed: Tensor[],
    private readonly backward: (outputGradients: Tensor[]) => (Tensor | null)[],
  ) {
    this.inputs = inputs as unknown as Record<string, Tensor>;
    this.claimed = needed.map(({ dataId }) => dataId);
    for (const dataId of this.claimed) this.backend.incRef(dataId);
  }

  // The engine copies a node before it calls this, so it cannot be a method.
  readonly gradient = (given: (Tensor | undefined)[]): Thunks => {
    const found = this.backward(this.outputs.map(({ shape }, i) => given[i] ?? tf.fill(shape, 0)));
    return found.map((gradient) => gradient && (() => gradient)) as unknown as Thunks;
  };

  dispose(): void {
    for (const dataId of this.claimed.splice(0)) {
      if (this.backend.disposeData(dataId)) tf.engine().removeDataId(dataId, this.backend);
    }
  }
}

/** Puts an operation on the tape. `backward` may read the memory of `needed`, and gives null for a constant input. */
export function record(
  kernelName: string,
  inputs: Tensor[],
  outputs: Tensor[],
  needed: Tensor[],
  backward: (outputGradients: Tensor[]) => (Tensor | null)[],
): void {
  tape().state.activeTape?.push(new FusedNode(kernelName, inputs, outputs, needed, backward));
}

/**
 * The value of a scalar `loss` and its gradient in each of `sources`, which is undefined where there is no path. Unlike
 * `tf.grads`, it frees each operation's tensors as it passes, so that later kernels reuse memory that is still in the
 * cache. Calls cannot be nested.
 */
export function gradients(loss: () => Tensor, sources: Tensor[]): { value: Tensor; grads: (Tensor | undefined)[] } {
  const engine = tape();
  engine.startTape();
  const nodes = engine.state.activeTape ?? [];
  try {
    let value: Tensor;
    try {
      value = tf.tidy(loss);
    } finally {
      engine.endTape();
    }
    return { value, grads: tf.tidy(() => backpropagate(nodes, value, sources) as Tensor[]) };
  } finally {
    for (const node of nodes) releaseSaved(node);
    engine.state.activeTape = null;
  }
}

function backpropagate(nodes: TapeNode[], value: Tensor, sources: Tensor[]): (Tensor | undefined)[] {
  const dependent = new Set(sources.map(({ id }) => id));
  for (const { inputs, outputs } of nodes) {
    if (Object.values(inputs).some(({ id }) => dependent.has(id))) for (const { id } of outputs) dependent.add(id);
  }
  const sums = new Map([[value.id, tf.ones(value.shape)]]);
  for (const node of nodes.toReversed()) {
    const given = node.outputs.map(({ id }) => sums.get(id));
    if (given.some((gradient) => gradient) && dependent.has(node.outputs[0].id)) {
      const found = tf.tidy(() => inputGradients(node, given, dependent));
      for (const name in found) {
        const { id } = node.inputs[name];
        const earlier = sums.get(id);
        sums.set(id, earlier ? tf.add(earlier, found[name]) : found[name]);
        if (earlier) tf.dispose([earlier, found[name]]);
      }
      for (const gradient of given) gradient?.dispose();
    }
    releaseSaved(node);
  }
  return sources.map(({ id }) => sums.get(id));
}

/** Each is a tensor of its own, which the caller may dispose. */
function inputGradients(node: TapeNode, given: (Tensor | undefined)[], dependent: Set<number>): Record<string, Tensor> {
  const thunks = node.gradient?.([...given]);
  if (!thunks) throw new Error(`${node.kernelName} has no gradient.`);
  const found: Record<string, Tensor> = {};
  const taken: unknown[] = [...given, ...(node.saved ?? [])];
  for (const name in node.inputs) {
    const { id, dtype, shape } = node.inputs[name];
    if (!dependent.has(id) || dtype !== "float32") continue;
    if (!thunks[name]) throw new Error(`${node.kernelName} has no gradient in its input ${name}.`);
    const gradient = thunks[name]();
    if (!tf.util.arraysEqual(gradient.shape, shape)) {
      throw new Error(
        `${node.kernelName} gave a gradient of shape [${gradient.shape}] to an input of shape [${shape}].`,
      );
    }
    found[name] = taken.includes(gradient) ? tf.clone(gradient) : gradient;
    taken.push(gradient);
  }
  return found;
}

function releaseSaved(node: TapeNode): void {
  for (const saved of node.saved?.splice(0) ?? []) saved.dispose();
}
