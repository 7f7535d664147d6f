import { LOG_SQRT_TWO_PI } from "@aftershock/numerics";
import { type Tensor, tf } from "@aftershock/tensor";
import { pickRows } from "../../neural/heads/query-slices";
import { equalParts, linear } from "../../neural/layers";
import type { Network, NetworkContext } from "../../neural/network";
import { JumpOde } from "../../neural/ode/jump-ode";
import { odeHead } from "../../neural/ode/ode-head";
import type { JumpOdeOptions } from "../../neural/ode/options";
import { normal, uniform } from "../../neural/training/parameters";
import { centresAtEvents } from "../first-centres";
import { Frame, NARROWEST_KERNEL } from "../frame";
import type { LocatedEvents } from "../located-events";
import { fromTraining, spaceOf } from "../needs";
import { type Places, placedHead } from "../placed-head";
import { logSumRows, positionFeatures } from "../position-tensors";

type Context = NetworkContext<JumpOdeOptions & { components: number }>;

/** Each is [queries, components], and the means and deviations have one for each axis. */
interface Mixture {
  logWeights: Tensor;
  means: Tensor[];
  deviations: Tensor[];
}

/** In standard units. The first component starts wide, and stands behind the others. */
const FIRST_LOG_DEVIATION = -1.2;

/** Jia and Benson, Neural Jump Stochastic Differential Equations. */
export function buildNetwork(context: Context): Network<Tensor> {
  const { spec, parameters, train } = context;
  const frame = new Frame(spaceOf(spec), parameters.fixed("frame", fromTraining(train, Frame.measure)));
  const ode = new JumpOde(context);
  return {
    encoder: ode.encoder(positionFeatures(context, frame, ode.width)),
    head: placedHead(odeHead(context, ode), gaussianMixture(context, frame, ode), frame),
  };
}

function gaussianMixture({ spec, parameters, train }: Context, frame: Frame, ode: JumpOde): Places<Tensor> {
  const { width, components } = spec.options;
  const { dimensions } = frame;
  const small = uniform(0.02);
  const ofMarks = parameters.define("places.marks", [spec.marks.length, width], normal(0.1));
  const weights = linear(parameters, "places.weights", width, components, { weight: small });
  const means = linear(parameters, "places.means", width, dimensions * components, {
    weight: small,
    bias: centresAtEvents(train, frame, components),
  });
  const deviations = linear(parameters, "places.deviations", width, dimensions * components, {
    weight: small,
    bias: (index) => (index % components === 0 ? 0 : FIRST_LOG_DEVIATION),
  });

  const mixtureAt = (state: Tensor, { rows, waits, marks }: LocatedEvents, how: "roughly" | "exactly"): Mixture => {
    const hidden = tf.add(ode[how](pickRows(state, rows), waits), pickRows(ofMarks, marks));
    return {
      logWeights: tf.logSoftmax(weights(hidden)),
      means: equalParts(means(hidden), dimensions, 1),
      deviations: equalParts(tf.add(tf.exp(deviations(hidden)), NARROWEST_KERNEL), dimensions, 1),
    };
  };
  const logDensities = (mixture: Mixture, { positions }: LocatedEvents): Tensor => {
    const terms = positions.reduce((sum, axis, index) => {
      const own = tf.tensor2d(Float32Array.from(axis), [axis.length, 1]);
      const distance = tf.div(tf.sub(own, mixture.means[index]), mixture.deviations[index]);
      return tf.sub(sum, tf.add(tf.mul(tf.square(distance), 0.5), tf.log(mixture.deviations[index])));
    }, mixture.logWeights);
    return tf.sub(logSumRows(terms), dimensions * LOG_SQRT_TWO_PI);
  };

  return {
    logDensities: (state, events) => logDensities(mixtureAt(state, events, "roughly"), events),
    exactLogDensities: (state, events) => logDensities(mixtureAt(state, events, "exactly"), events).dataSync(),
    means(state, queries) {
      const mixture = mixtureAt(state, queries, "exactly");
      const shares = tf.exp(mixture.logWeights);
      const columns = mixture.means.map((axis) => tf.sum(tf.mul(shares, axis), 1).dataSync());
      return Array.from(queries.rows, (_, query) => columns.map((column) => column[query]));
    },
    draw(state, queries, random) {
      const mixture = mixtureAt(state, queries, "exactly");
      const shares = tf.exp(mixture.logWeights).dataSync();
      const centres = mixture.means.map((axis) => axis.dataSync());
      const spreads = mixture.deviations.map((axis) => axis.dataSync());
      return Array.from(queries.rows, (_, query) => {
        const first = query * components;
        const cell = first + random.categorical(shares.subarray(first, first + components));
        return centres.map((axis, index) => axis[cell] + spreads[index][cell] * random.normal());
      });
    },
  };
}
