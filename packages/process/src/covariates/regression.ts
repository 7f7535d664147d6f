import { addOuterProduct, addScaled, dot, minimize, sum } from "@aftershock/numerics";

/**
 * What earlier events add to the rate. The regression then explains only the background, and fits one more
 * coefficient: the logarithm of a factor on all of the excitation.
 */
export interface Excitation {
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
  /** The expected background events of each cell. */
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
  const [factors, expected, background, squares] = [0, 1, 2, 3].map(() => new Float64Array(cells));
  let excited = 1;

  /** Fills the arrays above: of each event's chance p of being background, Σp and Σp² in each cell. */
  const evaluate = (point: Float64Array): number => {
    let value = 0;
    for (let cell = 0; cell < cells; cell++) {
      const logFactor = dot(regressors[cell], point);
      factors[cell] = Math.exp(logFactor);
      expected[cell] = rate * exposures[cell] * factors[cell];
      value += (excitation ? 0 : counts[cell] * logFactor) - expected[cell];
    }
    if (!excitation) {
      background.set(counts);
      return value;
    }
    excited = Math.exp(point[last]);
    background.fill(0);
    squares.fill(0);
    for (let event = 0; event < excitation.cells.length; event++) {
      const cell = excitation.cells[event];
      const intensity = factors[cell] + excited * excitation.ratios[event];
      const chance = factors[cell] / intensity;
      value += Math.log(intensity);
      background[cell] += chance;
      squares[cell] += chance * chance;
    }
    return value - excited * sum(excitation.masses);
  };
  const addScore = (cell: number, score: Float64Array): void => {
    addScaled(score, background[cell] - expected[cell], regressors[cell]);
    if (excitation) score[last] += counts[cell] - background[cell] - excited * excitation.masses[cell];
  };
  const addCell: Regression["addCell"] = (cell, score, information) => {
    if (score) addScore(cell, score);
    const row = regressors[cell];
    addOuterProduct(information, excitation ? squares[cell] : expected[cell], row);
    if (!excitation) return;
    const mixed = background[cell] - squares[cell];
    for (let index = 0; index < last; index++) {
      information[index * size + last] += mixed * row[index];
      information[last * size + index] += mixed * row[index];
    }
    information[last * size + last] += counts[cell] - background[cell] - mixed;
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
