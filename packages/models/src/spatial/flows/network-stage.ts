import { dense, type Tensor, tf } from "@aftershock/tensor";
import { affine } from "../../neural/layers";
import type { Field } from "../../neural/ode/solver";
import { normal, type Parameters, uniform } from "../../neural/training/parameters";
import type { Stage } from "./flow";

/** The first layer starts with features about as wide as this share of the data's spread. */
const FIRST_SHARPNESS = 2;

/**
 * A stage whose velocity is a network of two tanh layers. Its Jacobian is a product of known matrices and the layers'
 * slopes, so the exact divergence costs one more matrix product, in any dimension.
 *
 * Given `times` [points, 1], the stage runs from each point's time back to 0, and otherwise over a span of 1.
 */
export function networkStage(
  parameters: Parameters,
  name: string,
  dimensions: number,
  width: number,
): (times?: Tensor) => Stage {
  const first = affine(parameters, `${name}.first`, dimensions, width, {
    weight: normal(FIRST_SHARPNESS),
    bias: normal(FIRST_SHARPNESS),
  });
  const ofTime = parameters.define(`${name}.time`, [width], normal(0.5));
  const second = affine(parameters, `${name}.second`, width, width);
  const last = affine(parameters, `${name}.last`, width, dimensions, { weight: uniform(0.01) });

  const fieldOf = (times: Tensor | undefined, withDivergence: boolean): Field => {
    // Entry (j, k) is what the path through unit j of the first layer and unit k of the second adds to the trace.
    const paths = withDivergence && tf.mul(second.weight, tf.matMul(first.weight, last.weight, true, true));
    const ones = withDivergence ? tf.ones([width, 1]) : undefined;
    const weightWithTime = times && tf.concat([first.weight, tf.expandDims(ofTime, 0)]);
    return (points, share) => {
      const inner =
        times && weightWithTime
          ? dense(tf.concat([points, tf.mul(times, 1 - share)], 1), weightWithTime, first.bias, "tanh")
          : dense(points, first.weight, tf.add(first.bias, tf.mul(ofTime, share)), "tanh");
      const outer = dense(inner, second.weight, second.bias, "tanh");
      const velocity = dense(outer, last.weight, last.bias);
      if (!paths || !ones) return { velocity };
      const through = dense(tf.sub(1, tf.square(inner)), paths, null);
      return { velocity, rate: dense(tf.mul(through, tf.sub(1, tf.square(outer))), ones, null) };
    };
  };
  return (times) => ({ field: (withDivergence) => fieldOf(times, withDivergence), span: times });
}
