import type { TransformerOptions } from "../detectors/transformer-options";
import type { SegmentModel } from "../segment-model";
import { meanGapOf } from "../segment-models/excitation-basis";
import { LinearIntensity } from "../segment-models/linear-intensity";
import { cumulativeExposure, equalBlocks, type Timeline } from "../timeline";
import { openTransformer } from "./transformer";

/**
 * A segment model whose drive is the transformer's intensity. The transformer is trained once, with a head for each
 * of a few equal blocks so that it does not learn to follow slow changes itself, and is then held fixed.
 */
export async function transformerSegments(
  timeline: Timeline,
  options: TransformerOptions & { epochs: number },
  seed: number,
  pace: () => Promise<void>,
): Promise<SegmentModel> {
  const { size, classes, classCount } = timeline;
  const blocks = equalBlocks(size);
  const transformer = await openTransformer(timeline, blocks.length + 1, options, seed);
  try {
    transformer.reset(blocks);
    for (let epoch = 0; epoch < options.epochs; epoch++) {
      await pace();
      transformer.train(() => blocks);
    }
    const { intensity, compensator, classProbabilities } = transformer.sharedHead();
    const atEvents = Float64Array.from(classes, (label, step) => {
      return (intensity[step] * classProbabilities[step * classCount + label]) / meanGapOf(timeline);
    });
    const cumulative = new Float64Array((size + 1) * classCount);
    for (const [at, probability] of classProbabilities.entries()) {
      cumulative[at + classCount] = cumulative[at] + probability * compensator[Math.floor(at / classCount)];
    }
    const exposure = cumulativeExposure(timeline);
    return new LinearIntensity({ classes, classCount, exposure, drive: { atEvents, cumulative } });
  } finally {
    transformer.dispose();
  }
}
