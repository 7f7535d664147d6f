import { type Tensor, tf } from "@aftershock/tensor";
import { eventFeatures } from "../../neural/encoders/event-features";
import { transformerEncoder } from "../../neural/encoders/transformer";
import { pickRows } from "../../neural/heads/query-slices";
import { linear } from "../../neural/layers";
import type { Encoder, NetworkContext, Steps } from "../../neural/network";
import { normal } from "../../neural/training/parameters";
import { fedEncoder } from "../fed-encoder";
import { describeSurroundings, RecentEvents, SURROUNDINGS } from "../recent-events";
import type { Coding } from "./coding";
import type { DstppOptions } from "./options";

/** The three readings of each history, each [rows, width]: of its times, of its positions, and of both. */
export interface DiffusionState {
  time: Tensor;
  space: Tensor;
  joint: Tensor;
  recent: RecentEvents;
}

/** Three causal self-attention encoders, on the embeddings of time, of space, and of their sum. */
export function diffusionEncoder(context: NetworkContext<DstppOptions>, coding: Coding): Encoder<DiffusionState> {
  const { spec, parameters } = context;
  const { width, anchors, window } = spec.options;
  const ofTimes = eventFeatures(context, "embedding.time", width);
  const ofSurroundings = linear(parameters, "embedding.space", coding.size - 1 + SURROUNDINGS, width);
  const places = coding.codes?.[0].length;
  const ofPlaces = places && parameters.define("embedding.places", [places + 1, width], normal(0.5));
  const encoders = ["time", "space", "joint"].map((name) =>
    fedEncoder((features) =>
      transformerEncoder(context, { ...spec.options, distance: "time-and-order", name, features }),
    ),
  );
  const embedSpace = ({ positions = [], marks }: Steps, recent: RecentEvents): Tensor => {
    const embedding = ofSurroundings(describeSurroundings(recent, marks.length));
    if (!ofPlaces) return embedding;
    return tf.add(
      embedding,
      pickRows(
        ofPlaces,
        Int32Array.from(positions[0], (place) => (Number.isNaN(place) ? places : place)),
      ),
    );
  };

  return {
    encode(steps, carry) {
      const values = [...coding.encodePositions(steps.positions ?? []), new Float64Array(steps.marks.length)];
      const recent = new RecentEvents(Math.max(anchors, window), steps, values, carry?.[0]);
      const embeddings = [ofTimes(steps), embedSpace(steps, recent)];
      embeddings.push(tf.add(embeddings[0], embeddings[1]));
      const each = ((carry?.length ?? 1) - 1) / encoders.length;
      const read = encoders.map((encode, index) =>
        encode(steps, embeddings[index], carry?.slice(1 + index * each, 1 + (index + 1) * each)),
      );
      const [time, space, joint] = read.map(({ state }) => state);
      return {
        state: { time, space, joint, recent },
        carry: steps.random ? [] : [recent.carry(), ...read.flatMap((own) => own.carry)],
      };
    },
  };
}
