export interface OmoriShape {
  c: number;
  p: number;
  tau: number;
}

/** An integral of the law from age 0, with its derivatives in log c, p and log τ. */
export interface OmoriIntegral {
  value: number;
  logC: number;
  p: number;
  logTau: number;
}

const PANELS = 1024;
/** The table ends at this many times τ, where e^(−age/τ) is below the precision of a double. */
const LAST_TAPER = 40;
/** The integrand; the same times the span; the same times age/τ. */
const PARTS = 3;

/**
 * The tapered Omori law (1 + age/c)^−p · e^(−age/τ) / c. Its integral is an incomplete gamma function whose order may
 * be 0 or negative, so it is tabulated over the span log(1 + age/c) and read by Hermite's cubics.
 */
export class OmoriLaw {
  private readonly step: number;
  private readonly heights = new Float64Array((PANELS + 1) * PARTS);
  private readonly areas = new Float64Array((PANELS + 1) * PARTS);

  constructor(private readonly shape: OmoriShape) {
    const { c, p, tau } = shape;
    const { heights, areas } = this;
    this.step = Math.log1p((LAST_TAPER * tau) / c) / PANELS;
    const partsAt = (span: number): number[] => {
      const tapered = (c / tau) * Math.expm1(span);
      const height = Math.exp((1 - p) * span - tapered);
      return [height, height * span, height * tapered];
    };
    heights.set(partsAt(0));
    for (let node = 1; node <= PANELS; node++) {
      heights.set(partsAt(node * this.step), node * PARTS);
      for (const [part, middle] of partsAt((node - 0.5) * this.step).entries()) {
        const cell = node * PARTS + part;
        areas[cell] = areas[cell - PARTS] + (this.step / 6) * (heights[cell - PARTS] + 4 * middle + heights[cell]);
      }
    }
  }

  density(age: number): number {
    const { c, p, tau } = this.shape;
    return Math.exp(-p * Math.log1p(age / c) - age / tau) / c;
  }

  /** From 0 to `age`, which may be Infinity. */
  integral(age: number): number {
    return this.area(Math.log1p(age / this.shape.c), 0);
  }

  integralWithSlopes(age: number): OmoriIntegral {
    const span = Math.log1p(age / this.shape.c);
    const logTau = this.area(span, 2);
    return { value: this.area(span, 0), logC: -age * this.density(age) - logTau, p: -this.area(span, 1), logTau };
  }

  private area(span: number, part: number): number {
    const { heights, areas, step } = this;
    const place = Math.min(span / step, PANELS);
    const node = Math.min(Math.floor(place), PANELS - 1);
    const x = place - node;
    const cell = node * PARTS + part;
    const bend = step * x * (1 - x) * ((1 - x) * heights[cell] - x * heights[cell + PARTS]);
    return areas[cell] + x * x * (3 - 2 * x) * (areas[cell + PARTS] - areas[cell]) + bend;
  }
}
