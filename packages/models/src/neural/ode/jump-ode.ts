import { type Affine, dense, gru, type Tensor, tf } from "@aftershock/tensor";
import { eventFeatures } from "../encoders/event-features";
import { pickRows } from "../heads/query-slices";
import { affine, equalParts, linear } from "../layers";
import type { Encoder, NetworkContext, Steps } from "../network";
import { uniform, zeros } from "../training/parameters";
import type { JumpOdeOptions } from "./options";
import { converge, type Field, solve } from "./solver";

/** The least spread of log gaps that the clock allows for, so that constant gaps do not make it a step. */
const LEAST_DEVIATION = 0.3;

/**
 * A hidden state that follows a neural ODE between events, and jumps at each by a GRU cell. The ODE runs on a clock that
 * goes from 0 to 1 as the wait goes from 0 to infinity: the logistic function of the standardised log wait. Bursts and
 * silences then take the same few steps.
 */
export class JumpOde {
  readonly width: number;
  readonly field: Field;
  private readonly trainingSteps: number;

  constructor(private readonly context: NetworkContext<JumpOdeOptions>) {
    const { parameters, spec } = context;
    const { width, solverSteps } = spec.options;
    const hidden = linear(parameters, "ode.hidden", width, width, { activation: "tanh" });
    const velocity = linear(parameters, "ode.velocity", width, width);
    this.width = width;
    this.trainingSteps = solverSteps;
    this.field = (state) => ({ velocity: velocity(hidden(state)) });
  }

  /** The clock after a wait in mean gaps. */
  clock(wait: number): number {
    const { logGapMean, logGapDeviation } = this.context.spec.scaling;
    return 1 / (1 + Math.exp((logGapMean - Math.log(wait)) / Math.max(logGapDeviation, LEAST_DEVIATION)));
  }

  /** The states [rows, width] after their waits, by training's few steps. It can be differentiated. */
  roughly(states: Tensor, waits: ArrayLike<number> | Tensor): Tensor {
    const spans = waits instanceof tf.Tensor ? this.clocks(waits) : this.spans(waits);
    return solve(this.field, states, spans, this.trainingSteps).end;
  }

  /** The same by the converged solver. */
  exactly(states: Tensor, waits: ArrayLike<number>): Tensor {
    const spans = this.spans(waits);
    const ends = converge(waits.length, 2, (rows, steps) => {
      const own = (all: Tensor): Tensor => (rows.length === waits.length ? all : pickRows(all, rows));
      return solve(this.field, own(states), own(spans), steps).end;
    });
    return tf.tensor2d(ends, [waits.length, this.width]);
  }

  /** Its state is the hidden state just after each step. `extra` adds features [batch * length, width] to the jumps. */
  encoder(extra?: (steps: Steps) => Tensor): Encoder<Tensor> {
    const { width, context } = this;
    const { parameters } = context;
    const features = eventFeatures(context, "jump.features", width);
    const input: Affine = affine(parameters, "jump.input", width, 3 * width);
    const recurrent = parameters.define("jump.recurrent", [width, 3 * width], uniform(1 / Math.sqrt(width)));
    const recurrentBias = parameters.define("jump.recurrentBias", [3 * width], zeros);
    return {
      encode: (steps, carry) => {
        const { batch, length, gaps } = steps;
        const described = extra ? tf.add(features(steps), extra(steps)) : features(steps);
        const projected = tf.reshape(dense(described, input.weight, input.bias), [batch, length, 3 * width]);
        const states: Tensor[] = [];
        for (const [step, jump] of equalParts(projected, length, 1).entries()) {
          const waits = Float32Array.from({ length: batch }, (_, run) => gaps[run * length + step]);
          const before = states.at(-1) ?? carry?.[0];
          const after = tf.tidy(() => {
            const moved = before && (steps.random ? this.roughly(before, waits) : this.exactly(before, waits));
            return tf.reshape(gru(jump, moved ?? tf.zeros([batch, width]), recurrent, recurrentBias), [batch, width]);
          });
          states.push(after);
        }
        const state = tf.reshape(tf.concat(states, 1), [batch * length, width]);
        return { state, carry: steps.random ? [] : states.slice(-1) };
      },
    };
  }

  /** `clock` on the back end, for waits [rows, 1] that were drawn there. */
  private clocks(waits: Tensor): Tensor {
    const { logGapMean, logGapDeviation } = this.context.spec.scaling;
    return tf.sigmoid(tf.div(tf.sub(tf.log(waits), logGapMean), Math.max(logGapDeviation, LEAST_DEVIATION)));
  }

  private spans(waits: ArrayLike<number>): Tensor {
    return tf.tensor2d(
      Float32Array.from(waits, (wait) => this.clock(wait)),
      [waits.length, 1],
    );
  }
}
