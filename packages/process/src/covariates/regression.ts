import { addOuterProduct, addScaled, dot, minimize, sum } from "@aftershock/numerics";

/**
 * What earlier events add to the rate. The regression then fits one more coefficient: the logarithm of a
 * factor on all of the excitation.
 */
export interface Excitation {
  /** Whether the linear form acts on the excitation too, and not only on the background. */
  isMultiplied: boolean;
  /** For each event, its cell, and the excitation at its time over the background there. */
  cells: Int32Array;
  ratios: Float64Array;
  /** The excitation's integral over each cell. */
  masses: Float64Array;
}

/** Counts in cells whose expected values are `exposures` times the exponential of a linear form. */
export interface Design {
  /** One row of regressors for each cell. The last is kept for the excitation, and is 0. */
  regressors: Float64Array[];
  /** Of a normal prior on each coefficient. It keeps the fit finite where a category saw no event. */
  precisions: Float64Array;
  exposures: Float64Array;
  counts: Float64Array;
  excitation?: Excitation;
}

export interface Regression {
  coefficients: Float64Array;
  logLikelihood: number;
  /** The expected events of each cell that the linear form acts on. */
  expected: Float64Array;
  /** Adds a cell's part of the score to `score`, and of the information to `information`. */
  addCell(cell: number, score: Float64Array | undefined, information: Float64Array): void;
}

/** Poisson regression with a log link, by maximum likelihood. The first regressor must be 1. */
export function regress({ regressors, precisions, exposures, counts, excitation }: Design): Regression {
  const size = regressors[0].length;
  const last = size - 1;
  const events = Math.max(1, sum(counts));
  // With no excitation the exposures are lengths of time, and the mean rate is taken out of the intercept.
  const rate = excitation ? 1 : events / sum(exposures);
  const cells = counts.length;
  // Sums over each cell's events of p and q, the slopes of their log intensity in the linear form and in the last coefficient.
  const [factors, expected, expectedQ, p, q, pp, pq, qq] = Array.from({ length: 8 }, () => new Float64Array(cells));

  /** Fills the arrays above, and returns the log-likelihood. */
  const evaluate = (point: Float64Array): number => {
    const excited = Math.exp(point[last]);
    const isWhole = !excitation || excitation.isMultiplied;
    let value = 0;
    for (let cell = 0; cell < cells; cell++) {
      const logFactor = dot(regressors[cell], point);
      factors[cell] = Math.exp(logFactor);
      const background = rate * exposures[cell] * factors[cell];
      expectedQ[cell] = excitation ? excited * excitation.masses[cell] * (isWhole ? factors[cell] : 1) : 0;
      expected[cell] = isWhole ? background + expectedQ[cell] : background;
      value += (isWhole ? counts[cell] * logFactor : 0) - background - expectedQ[cell];
    }
    if (!excitation) {
      p.set(counts);
      pp.set(expected);
      return value;
    }
    for (const sums of [p, q, pp, pq, qq]) sums.fill(0);
    for (let event = 0; event < excitation.cells.length; event++) {
      const cell = excitation.cells[event];
      const triggered = excited * excitation.ratios[event];
      const intensity = (isWhole ? 1 : factors[cell]) + triggered;
      const ownQ = triggered / intensity;
      const ownP = isWhole ? 1 : 1 - ownQ;
      value += Math.log(intensity);
      p[cell] += ownP;
      q[cell] += ownQ;
      pp[cell] += ownP * ownP;
      pq[cell] += ownP * ownQ;
      qq[cell] += ownQ * ownQ;
    }
    return value;
  };
  const addScore = (cell: number, score: Float64Array): void => {
    addScaled(score, p[cell] - expected[cell], regressors[cell]);
    score[last] += q[cell] - expectedQ[cell];
  };
  const addCell: Regression["addCell"] = (cell, score, information) => {
    if (score) addScore(cell, score);
    const row = regressors[cell];
    addOuterProduct(information, pp[cell], row);
    for (let index = 0; index < last; index++) {
      information[index * size + last] += pq[cell] * row[index];
      information[last * size + index] += pq[cell] * row[index];
    }
    information[last * size + last] += qq[cell];
  };

  const start = new Float64Array(size);
  evaluate(start);
  const curvature = priorInformation(precisions);
  for (let cell = 0; cell < cells; cell++) addCell(cell, undefined, curvature);
  const { point } = minimize(
    (trial, gradient) => {
      const pull = trial.map((coefficient, index) => precisions[index] * coefficient);
      const value = evaluate(trial) - dot(pull, trial) / 2;
      for (let cell = 0; cell < cells; cell++) addScore(cell, gradient);
      addScaled(gradient, -1, pull);
      for (let index = 0; index < size; index++) gradient[index] /= -events;
      return -value / events;
    },
    start,
    {
      curvature: { blocks: [{ indices: [...start.keys()], matrix: curvature.map((entry) => entry / events) }] },
      tolerance: 1e-5 / events,
    },
  );
  return { coefficients: point, logLikelihood: evaluate(point), expected, addCell };
}

export function priorInformation(precisions: Float64Array): Float64Array {
  const size = precisions.length;
  return new Float64Array(size * size).map((_, entry) => (entry % (size + 1) === 0 ? precisions[entry % size] : 0));
}
