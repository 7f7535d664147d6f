import { type Tensor, tf } from "@aftershock/tensor";
import { eventFeatures } from "../../neural/encoders/event-features";
import { recurrentEncoder } from "../../neural/encoders/recurrent";
import { type Layer, linear } from "../../neural/layers";
import type { Encoder, Head, Network, NetworkContext } from "../../neural/network";
import { fedEncoder } from "../fed-encoder";
import { Frame } from "../frame";
import { MagnitudeLaw } from "../magnitudes";
import { fromTraining, spaceOf } from "../needs";
import { placedHead } from "../placed-head";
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
  const head = placedHead(timing, places, frame);
  return { ...head, law: (state, rows) => ({ ...head.law(state, rows), sampleMagnitudes: magnitudes.sampler() }) };
}
