import type { SpaceLaw, Waits } from "@aftershock/process";
import { type Tensor, tf } from "@aftershock/tensor";
import { eventFeatures } from "../../neural/encoders/event-features";
import { recurrentEncoder } from "../../neural/encoders/recurrent";
import { type Layer, linear } from "../../neural/layers";
import type { Encoder, Head, Network, NetworkContext } from "../../neural/network";
import { fedEncoder } from "../fed-encoder";
import { type Columns, Frame, toColumns } from "../frame";
import { inSlices, type LocatedEvents, locatedEvents } from "../located-events";
import { MagnitudeLaw } from "../magnitudes";
import { fromTraining, spaceOf } from "../needs";
import { describeSurroundings, RecentEvents, SURROUNDINGS } from "../recent-events";
import type { LongMemory } from "./long-memory";
import type { KernelMixtureOptions } from "./options";
import { type MixtureState, PlaceMixture } from "./place-mixture";
import { MEMORY_FEATURES } from "./recall";
import { waitHead } from "./wait-head";

type Context = NetworkContext<KernelMixtureOptions>;

interface Parts {
  frame: Frame;
  magnitudes: MagnitudeLaw;
  memory?: LongMemory;
}

const QUERIES_PER_SLICE = 512;

export function buildNetwork(context: Context, memory?: LongMemory): Network<MixtureState> {
  const { spec, parameters, train } = context;
  const frame = new Frame(spaceOf(spec), parameters.fixed("frame", fromTraining(train, Frame.measure)));
  const magnitudes = new MagnitudeLaw(parameters.fixed("magnitudes", fromTraining(train, MagnitudeLaw.measure)));
  const parts = { frame, magnitudes, memory };
  return { encoder: mixtureEncoder(context, parts), head: mixtureHead(context, parts) };
}

function mixtureEncoder(context: Context, { frame, magnitudes, memory }: Parts): Encoder<MixtureState> {
  const { width, window, kernelWidth } = context.spec.options;
  const inputs = frame.dimensions + SURROUNDINGS;
  const ofEvents = eventFeatures(context, "history.features", width);
  const ofSurroundings = linear(context.parameters, "history.surroundings", inputs, width);
  const toKeys = linear(context.parameters, "places.key", width + inputs, kernelWidth);
  const ofMemory = memory && {
    input: linear(context.parameters, "history.memory.input", MEMORY_FEATURES, width),
    output: linear(context.parameters, "history.memory.output", MEMORY_FEATURES, width),
  };
  const history = fedEncoder((features) => recurrentEncoder(context, { cell: "gru", width, features }));
  return {
    encode(steps, carry) {
      const { batch, length } = steps;
      const sizes = steps.times.map((_, row) => magnitudes.standardise(steps.magnitudes?.[row]));
      const recent = new RecentEvents(window, steps, [...frame.standardise(steps.positions ?? []), sizes], carry?.[0]);
      const surroundings = describeSurroundings(recent, batch * length);
      const recall = memory?.recall(steps);
      const remembered = recall && tf.tensor2d(recall.features(), [batch * length, MEMORY_FEATURES]);
      const withMemory = (values: Tensor, layer?: Layer): Tensor =>
        remembered && layer ? tf.add(values, layer(remembered)) : values;
      const features = tf.add(ofEvents(steps), ofSurroundings(surroundings));
      const read = history(steps, withMemory(features, ofMemory?.input), carry?.slice(2));
      const histories = withMemory(read.state, ofMemory?.output);
      const own = tf.reshape(toKeys(tf.concat([read.state, surroundings], 1)), [batch, length, kernelWidth]);
      const keys = tf.concat([carry?.[1] ?? tf.zeros([batch, window, kernelWidth]), own], 1);
      return {
        state: { histories, keys: tf.reshape(keys, [-1, kernelWidth]), recent, recall },
        carry: steps.random ? [] : [recent.carry(), tf.slice(keys, [0, length]), ...read.carry],
      };
    },
  };
}

function mixtureHead(context: Context, { frame, magnitudes, memory }: Parts): Head<MixtureState> {
  const { width, components } = context.spec.options;
  const timing = waitHead(
    context,
    { inputs: width, components, byMark: context.spec.marks.length > 1 },
    Boolean(memory),
  );
  const places = new PlaceMixture(context, frame, memory);

  const spaceLaw = (state: MixtureState, stateRows: Int32Array): SpaceLaw => {
    const answer = <Item>(
      at: Waits,
      marks: Int32Array,
      positions: Columns,
      of: (slice: LocatedEvents) => ArrayLike<Item>,
    ) => {
      const items: Item[] = [];
      const queries = { rows: at.rows.map((row) => stateRows[row]), waits: at.waits, marks, positions };
      inSlices(queries, QUERIES_PER_SLICE, (slice) => tf.tidy(() => void items.push(...Array.from(of(slice)))));
      return items;
    };
    const restore = (points: number[][]): Columns => frame.restore(toColumns(points, frame.dimensions));
    return {
      logDensity: (at, marks, positions) =>
        Float64Array.from(
          answer(at, marks, frame.standardise(positions), (slice) => places.logDensities(state, slice).dataSync()),
          (value) => value - frame.logVolume,
        ),
      mean: (at, marks) => restore(answer(at, marks, [], (slice) => places.means(state, slice))),
      sample: (at, marks, random) => restore(answer(at, marks, [], (slice) => places.draw(state, slice, random))),
    };
  };

  return {
    logLikelihood(state, targets, sampling) {
      const inTime = timing.logLikelihood(state, targets, sampling);
      const events = locatedEvents(targets);
      if (events.rows.length === 0) return inTime;
      const inSpace = places.logDensities(state, { ...events, positions: frame.standardise(events.positions) });
      return tf.add(inTime, tf.sub(tf.sum(inSpace), events.rows.length * frame.logVolume));
    },
    law: (state, rows) => ({
      ...timing.law(state, rows),
      sampleMagnitudes: magnitudes.sampler(),
      space: spaceLaw(state, rows),
    }),
  };
}
