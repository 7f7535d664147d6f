import type { NextEventLaw, Waits } from "@aftershock/process";
import { mapSpaceLaw } from "@aftershock/process";

/** The same law in the data's units, given one whose unit of time is `meanGap` of them. */
export function rescaledLaw(law: NextEventLaw, meanGap: number): NextEventLaw {
  const inner = ({ rows, waits }: Waits): Waits => ({ rows, waits: scale(waits.slice(), 1 / meanGap) });
  const logIntensity = law.logIntensity?.bind(law);
  const compensator = law.compensator?.bind(law);
  const tail = law.tail?.bind(law);
  const moments = law.moments?.bind(law);
  const integrate = law.integrate?.bind(law);
  const sample = law.sample?.bind(law);
  const sampleMagnitudes = law.sampleMagnitudes?.bind(law);
  const { space } = law;
  const logMeanGap = Math.log(meanGap);
  return {
    size: law.size,
    intensity: (at) => scale(law.intensity(inner(at)), 1 / meanGap),
    logIntensity: logIntensity && ((at, marks) => logIntensity(inner(at), marks).map((value) => value - logMeanGap)),
    compensator: compensator && ((at) => compensator(inner(at))),
    tail: tail && ((at) => tail(inner(at))),
    moments:
      moments &&
      (() => {
        const { probabilities, meanWaits } = moments();
        return { probabilities, meanWaits: scale(meanWaits, meanGap) };
      }),
    integrate:
      integrate &&
      ((rows, precision) => {
        const integrals = integrate(rows, precision);
        return integrals && { ...integrals, moments: scale(integrals.moments, meanGap) };
      }),
    sample:
      sample &&
      ((rows, random) => {
        const drawn = sample(rows, random);
        return { ...drawn, waits: scale(drawn.waits, meanGap) };
      }),
    sampleMagnitudes: sampleMagnitudes && ((at, marks, random) => sampleMagnitudes(inner(at), marks, random)),
    space: space && mapSpaceLaw(space, inner),
  };
}

function scale(values: Float64Array, factor: number): Float64Array {
  for (let index = 0; index < values.length; index++) values[index] *= factor;
  return values;
}
