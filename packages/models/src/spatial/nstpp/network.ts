import { type Tensor, tf } from "@aftershock/tensor";
import { SHORTEST_WAIT } from "../../neural/batching/steps";
import { LONGEST_WAIT, pickRows } from "../../neural/heads/query-slices";
import { linear } from "../../neural/layers";
import type { Head, Network, NetworkContext } from "../../neural/network";
import { JumpOde } from "../../neural/ode/jump-ode";
import { odeHead } from "../../neural/ode/ode-head";
import { normal, uniform } from "../../neural/training/parameters";
import { drawFromFlow, exactFlowLogDensities, type Flow, flowLogDensities, flowMeans } from "../flows/flow";
import { networkStage } from "../flows/network-stage";
import { Frame } from "../frame";
import type { LocatedEvents } from "../located-events";
import { fromTraining, spaceOf } from "../needs";
import { type Places, placedHead } from "../placed-head";
import { pointsTensor, positionFeatures } from "../position-tensors";
import { type WindowedState, windowAfter, windowedEncoder } from "../windowed-encoder";
import { type Attention, attentionOf, attentiveStage, GREATEST_SCORE } from "./attentive-stage";
import type { NstppOptions } from "./options";

type Context = NetworkContext<NstppOptions>;
type Solver = "roughly" | "exactly";

const KEY_WIDTH = 8;
const MEAN_NODES = 16;
const ABSENT = -1e4;
/** The ranges of what the history sets. Beyond them training's few steps would no longer follow the flow. */
const LOG_REACH = { least: -5, most: 0 };
const MOST_GROWTH = 3;
const MOST_GAIN = 3;

/** The attentive form of Chen, Amos and Nickel, Neural Spatio-Temporal Point Processes. */
export function buildNetwork(context: Context): Network<WindowedState> {
  const { spec, parameters, train } = context;
  const frame = new Frame(spaceOf(spec), parameters.fixed("frame", fromTraining(train, Frame.measure)));
  const ode = new JumpOde(context);
  const jumps = ode.encoder(positionFeatures(context, frame, ode.width));
  const keys = linear(parameters, "attention.keys", ode.width, KEY_WIDTH);
  const inTime = odeHead(context, ode);
  const timing: Head<WindowedState> = {
    logLikelihood: (state, targets, sampling) => inTime.logLikelihood(state.histories, targets, sampling),
    law: (state, rows) => inTime.law(state.histories, rows),
  };
  return {
    encoder: windowedEncoder(jumps, frame, spec.options.window, keys),
    head: placedHead(timing, attentiveFlow(context, frame, ode), frame),
  };
}

function attentiveFlow(context: Context, { dimensions }: Frame, ode: JumpOde): Places<WindowedState> {
  const { flowWidth, stages, flowSteps } = context.spec.options;
  const attend = attender(context, ode);
  const fixed = Array.from({ length: stages }, (_, index) =>
    networkStage(context.parameters, `flow.${index}`, dimensions, flowWidth),
  );
  const flowOf = (state: WindowedState, queries: LocatedEvents, solver: Solver): Flow => {
    const all = attend(state, queries, solver);
    return (points) => [attentiveStage(points ? attentionOf(all, points) : all), ...fixed.map((stage) => stage())];
  };
  return {
    logDensities: (state, events) =>
      flowLogDensities(flowOf(state, events, "roughly")(), pointsTensor(events.positions), flowSteps),
    exactLogDensities: (state, events) =>
      exactFlowLogDensities(flowOf(state, events, "exactly"), pointsTensor(events.positions)),
    means: (state, queries) =>
      flowMeans(flowOf(state, queries, "exactly"), queries.rows.length, dimensions, MEAN_NODES, flowSteps),
    draw: (state, queries, random) =>
      drawFromFlow(flowOf(state, queries, "exactly"), queries.rows.length, dimensions, random),
  };
}

/** The hidden state at the event's time is the query, and that just after each earlier event is its key. */
function attender(
  { spec, parameters }: Context,
  ode: JumpOde,
): (state: WindowedState, queries: LocatedEvents, solver: Solver) => Attention {
  const { width, window } = spec.options;
  const ofMarks = parameters.define("attention.marks", [spec.marks.length, width], normal(0.1));
  const toQuery = linear(parameters, "attention.query", width, KEY_WIDTH, { weight: uniform(0.05) });
  // The score of an event one mean gap old, its fall with the log of the age, the reach, its growth, and the gain.
  const first = [0, 0.5, 0, 0, -1];
  const toShape = linear(parameters, "attention.shape", width, first.length, {
    weight: uniform(0.05),
    bias: (output) => first[output],
  });

  return ({ histories, keys, recent }, { rows, waits, marks }, solver) => {
    const shape: [number, number] = [rows.length, window];
    const { slots, ages, centres } = windowAfter(recent, rows);
    const logAges = Float32Array.from(ages, (age, pair) => {
      const wait = Math.min(waits[Math.floor(pair / window)], LONGEST_WAIT);
      return Math.log(Math.max(SHORTEST_WAIT, age + wait)) || 0;
    });
    const absent = Float32Array.from(ages, (age) => (Number.isNaN(age) ? ABSENT : 0));
    const hidden = tf.add(ode[solver](pickRows(histories, rows), waits), pickRows(ofMarks, marks));
    const [level, fall, reach, growth, gain] = tf.split(toShape(hidden), first.length, 1);
    const pairs = tf.mul(tf.reshape(pickRows(keys, slots), [...shape, KEY_WIDTH]), tf.expandDims(toQuery(hidden), 1));
    const raw = tf.sub(tf.add(tf.sum(pairs, 2), level), tf.mul(fall, tf.tensor2d(logAges, shape)));
    const bounded = tf.sub(GREATEST_SCORE, tf.softplus(tf.sub(GREATEST_SCORE, raw)));
    const within = (logit: Tensor, least: number, most: number): Tensor =>
      tf.add(tf.mul(tf.sigmoid(logit), most - least), least);
    return {
      centres: centres.map((axis) => tf.tensor2d(axis, shape)),
      scores: tf.add(bounded, tf.tensor2d(absent, shape)),
      logReach: within(reach, LOG_REACH.least, LOG_REACH.most),
      growth: within(growth, 0, MOST_GROWTH),
      gain: within(gain, 0, MOST_GAIN),
    };
  };
}
