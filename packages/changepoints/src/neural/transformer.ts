import { loadTraining } from "@aftershock/models";
import { Adam, attention, dense, layerNorm, type Scalar, type Tensor, tf } from "@aftershock/tensor";
import type { TransformerOptions } from "../detectors/transformer-options";
import type { TrainableRegimes } from "../searches/train-and-perturb";
import { meanGapOf } from "../segment-models/excitation-basis";
import { segmentsOf, stepStart, type Timeline } from "../timeline";
import { transformerInput } from "./transformer-input";

/** The output of one head for each step, in order of time and with time in mean gaps. */
export interface HeadValues {
  intensity: Float32Array;
  compensator: Float32Array;
  /** [steps, classes]. */
  classProbabilities: Float32Array;
}

export interface Transformer extends TrainableRegimes {
  /** The part that all heads have in common. */
  sharedHead(): HeadValues;
  dispose(): void;
}

/**
 * The precision of a normal prior that holds a head's weights near the shared ones; its biases are free. Without it a
 * head overfits the events of its segment, and the assignment step then never moves a change.
 */
const HEAD_PRECISION = 4;

/**
 * One causal attention layer that every segment shares, and a head for each. A head gives the log of an intensity that
 * holds until the next event, and a logit for each class.
 */
export async function openTransformer(
  timeline: Timeline,
  heads: number,
  { width, attentionWindow, learningRate }: TransformerOptions,
  seed: number,
): Promise<Transformer> {
  const { Parameters, linear, normal, constant, zeros } = await loadTraining();
  const { size, classCount } = timeline;
  const outputs = 1 + classCount;
  const input = transformerInput(timeline, attentionWindow);
  const rowOf = new Int32Array(size);
  for (const [row, step] of input.steps.entries()) rowOf[step] = row;
  const data = tf.tidy(() => ({
    features: tf.concat([oneHot(input.previousClasses, classCount + 1), tf.tensor(input.previousGaps, [size, 1])], 1),
    gaps: tf.tensor(input.gaps, [size, 1]),
    classes: tf.reshape(oneHot(input.classes, classCount), [size, 1, classCount]),
  }));

  const parameters = new Parameters({ seed });
  const embed = linear(parameters, "embedding", classCount + 2, width, { activation: "tanh", weight: normal(0.5) });
  const [query, key, value] = ["query", "key", "value"].map((name) => linear(parameters, name, width, width));
  const gain = parameters.define("norm.gain", [width], constant(1));
  const shift = parameters.define("norm.bias", [width], zeros);
  const feedForward = linear(parameters, "feedForward", width, width, { activation: "tanh" });
  const shared = linear(parameters, "shared", width, outputs, { weight: zeros });
  const headWeights = parameters.define("heads.weight", [width, heads * outputs], zeros);
  const headBiases = parameters.define("heads.bias", [heads * outputs], zeros);
  const { variables } = parameters;
  const firstValues = variables.map((variable) => Float32Array.from(variable.dataSync()));
  const newAdam = (): Adam => new Adam(variables, { clipNorm: 1 });
  let adam = newAdam();

  const encode = (): Tensor => {
    const events = tf.reshape(embed(data.features), [1, size, width]);
    const attended = attention(query(events), key(events), value(events), { heads: 1, spans: input.spans });
    // Bounded and small, so that no head's intensity can overflow and Adam's steps move it gently.
    return tf.div(tf.reshape(feedForward(layerNorm(attended, gain, shift, events)), [size, width]), width);
  };
  /** Takes [rows, heads, outputs]. */
  const read = (output: Tensor): { logIntensity: Tensor; logits: Tensor } => {
    const [logIntensity, logits] = tf.split(output, [1, classCount], 2);
    return { logIntensity: tf.reshape(logIntensity, [size, -1]), logits };
  };
  const inTimeOrder = (values: ArrayLike<number>, columns: number, column = 0): Float32Array =>
    Float32Array.from(rowOf, (row) => values[row * columns + column]);

  return {
    size,
    reset(changes) {
      tf.tidy(() => {
        headWeights.assign(tf.zerosLike(headWeights));
        headBiases.assign(tf.tensor(segmentsOf(changes, size).flatMap((range) => poissonBiases(timeline, range))));
      });
    },

    reinitialise() {
      tf.tidy(() => {
        for (const [at, variable] of variables.entries()) variable.assign(tf.tensor(firstValues[at], variable.shape));
      });
      adam.dispose();
      adam = newAdam();
    },

    train: (assign) =>
      tf.tidy(() => {
        const objective = (): Scalar => {
          const hidden = encode();
          const own = tf.reshape(dense(hidden, headWeights, headBiases), [size, heads, outputs]);
          const { logIntensity, logits } = read(tf.add(own, tf.expandDims(shared(hidden), 1)));
          let terms = tf.sub(logIntensity, tf.mul(tf.exp(logIntensity), data.gaps));
          if (classCount > 1) terms = tf.add(terms, tf.sum(tf.mul(tf.logSoftmax(logits), data.classes), 2));
          const values = terms.dataSync();
          const changes = assign(Array.from({ length: heads }, (_, head) => inTimeOrder(values, heads, head)));
          const chosen = new Float32Array(size * heads);
          for (const [head, [from, to]] of segmentsOf(changes, size).entries()) {
            for (let step = from; step < to; step++) chosen[rowOf[step] * heads + head] = 1;
          }
          const penalty = tf.mul(tf.sum(tf.square(headWeights)), HEAD_PRECISION / 2);
          return tf.div(tf.sub(penalty, tf.sum(tf.mul(terms, tf.tensor(chosen, [size, heads])))), size);
        };
        const { value: loss, grads } = tf.variableGrads(objective, variables);
        adam.step(
          variables.map(({ name }) => grads[name]),
          learningRate,
        );
        return -size * loss.dataSync()[0];
      }),

    sharedHead() {
      const values = tf.tidy(() => {
        const meanBiases = tf.mean(tf.reshape(headBiases, [heads, outputs]), 0);
        const { logIntensity, logits } = read(tf.expandDims(tf.add(shared(encode()), meanBiases), 1));
        const intensity = tf.exp(logIntensity);
        return [intensity, tf.mul(intensity, data.gaps), tf.softmax(logits)].map((tensor) =>
          Float32Array.from(tensor.dataSync()),
        );
      });
      return {
        intensity: inTimeOrder(values[0], 1),
        compensator: inTimeOrder(values[1], 1),
        classProbabilities: values[2].map((_, at) => {
          return values[2][rowOf[Math.floor(at / classCount)] * classCount + (at % classCount)];
        }),
      };
    },

    dispose() {
      tf.dispose(data);
      adam.dispose();
      parameters.dispose();
    },
  };
}

function oneHot(labels: Int32Array, depth: number): Tensor {
  const values = new Float32Array(labels.length * depth);
  for (const [row, label] of labels.entries()) values[row * depth + label] = 1;
  return tf.tensor(values, [labels.length, depth]);
}

/** A head starts as the Poisson fit of its segment, which gradient steps would take many epochs to reach. */
function poissonBiases(timeline: Timeline, [from, to]: [number, number]): number[] {
  const exposure = ((stepStart(timeline, to) - stepStart(timeline, from)) * timeline.trialCount) / meanGapOf(timeline);
  const counts = new Array<number>(timeline.classCount).fill(0.5);
  for (const label of timeline.classes.subarray(from, to)) counts[label]++;
  const logRate = Math.log((to - from) / Math.max(exposure, 1e-3));
  return [logRate, ...counts.map((count) => Math.log(count / (to - from)))];
}
