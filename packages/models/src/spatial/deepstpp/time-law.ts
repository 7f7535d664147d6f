import type { NextEventLaw, Waits } from "@aftershock/process";
import { type Tensor, tf } from "@aftershock/tensor";
import type { TimeKernels } from "./kernels";

/** A steady rate plus decaying exponentials, shared among the marks by `logShares` [rows, marks], in float64. */
export function timeLaw(kernels: TimeKernels, logShares: Tensor): NextEventLaw {
  const [size, window = 0] = kernels.decays.shape;
  const marks = logShares.shape[1] ?? 0;
  const steady = Float64Array.from(tf.sum(tf.exp(kernels.backgroundLogRates), 1).dataSync());
  const rates = Float64Array.from(kernels.logRates.dataSync(), Math.exp);
  const decays = Float64Array.from(kernels.decays.dataSync());
  const shares = Float64Array.from(logShares.dataSync(), Math.exp);
  return {
    size,
    intensity({ rows, waits }: Waits) {
      const intensities = new Float64Array(rows.length * marks);
      for (let query = 0; query < rows.length; query++) {
        const row = rows[query];
        let total = steady[row];
        for (let cell = row * window; cell < (row + 1) * window; cell++) {
          total += rates[cell] * Math.exp(-decays[cell] * waits[query]);
        }
        for (let mark = 0; mark < marks; mark++) intensities[query * marks + mark] = total * shares[row * marks + mark];
      }
      return intensities;
    },
    compensator: ({ rows, waits }: Waits) =>
      waits.map((wait, query) => {
        const row = rows[query];
        let total = steady[row] * wait;
        for (let cell = row * window; cell < (row + 1) * window; cell++) {
          total -= (rates[cell] * Math.expm1(-decays[cell] * wait)) / decays[cell];
        }
        return total;
      }),
  };
}
