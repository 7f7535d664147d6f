import { type Curvature, Preconditioner } from "./curvature";
import { addScaled, dot } from "./linear-algebra";

/** Returns the value at `point` and adds its gradient to `gradient`, which arrives zeroed. NaN or ∞ means "not here". */
export type Objective<Value = number> = (point: Float64Array, gradient: Float64Array) => Value;

export interface SolverOptions {
  /** Bounds on each variable; equal bounds hold one fixed. */
  lower?: Float64Array;
  upper?: Float64Array;
  /** It need not be exact, and saves most of the iterations where variables differ in scale. */
  curvature?: Curvature;
  /** Default 200. */
  iterations?: number;
  /**
   * The search ends once two iterations in a row each gain, or promise, less than this × max(1, |value|), or the next
   * promises a quarter of that. Default 1e-10.
   */
  tolerance?: number;
}

export interface SteppedSolverOptions extends SolverOptions {
  /** In place of `curvature`, where it changes much along the way: it is asked at the start and every few iterations. */
  curvatureAt?(point: Float64Array): Promise<Curvature>;
}

/** Where a search stands. It is plain data, and going on from a copy gives the same result. */
export interface SolverState {
  point: Float64Array;
  value: number;
  gradient: Float64Array;
  /** Where the curvature was last taken. */
  anchor: Float64Array;
  iteration: number;
  /** The number of iterations in a row that gained next to nothing. */
  stalls: number;
  converged: boolean;
  /** The latest steps, oldest first, and the change in the gradient over each. */
  steps: Float64Array[];
  changes: Float64Array[];
}

type Trial = Pick<SolverState, "point" | "value" | "gradient">;
/** The search hands out points and is sent their values, so that one body serves plain and async objectives. */
type Search<Result> = Generator<Omit<Trial, "value">, Result, number>;

const MEMORY = 16;
const ITERATIONS_PER_CURVATURE = 6;

/** Minimises a smooth function within bounds, by limited-memory BFGS with projection. */
export function minimize(objective: Objective, start: ArrayLike<number>, options: SolverOptions = {}): SolverState {
  const complete = <Result>(search: Search<Result>): Result => {
    let next = search.next();
    while (!next.done) next = search.next(objective(next.value.point, next.value.gradient));
    return next.value;
  };
  const solver = new Solver(start.length, options);
  let state = complete(solver.begin(start));
  while (!solver.isDone(state)) state = complete(solver.iterate(state));
  return state;
}

/** `minimize` for an objective that may be async. It yields the state after each iteration, and can start from one. */
export async function* minimizeInSteps(
  objective: Objective<number | Promise<number>>,
  start: Float64Array | SolverState,
  options: SteppedSolverOptions = {},
): AsyncGenerator<SolverState> {
  const complete = async <Result>(search: Search<Result>): Promise<Result> => {
    let next = search.next();
    while (!next.done) next = search.next(await objective(next.value.point, next.value.gradient));
    return next.value;
  };
  const solverAt = async (anchor: Float64Array): Promise<Solver> =>
    new Solver(anchor.length, { ...options, curvature: (await options.curvatureAt?.(anchor)) ?? options.curvature });
  let solver = await solverAt("anchor" in start ? start.anchor : start);
  let state = "anchor" in start ? start : await complete(solver.begin(start));
  while (!solver.isDone(state)) {
    if (options.curvatureAt && state.iteration > 0 && state.iteration % ITERATIONS_PER_CURVATURE === 0) {
      state = { ...state, anchor: state.point };
      solver = await solverAt(state.anchor);
    }
    state = await complete(solver.iterate(state));
    yield state;
  }
}

class Solver {
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly preconditioner: Preconditioner;

  constructor(
    size: number,
    private readonly options: SolverOptions,
  ) {
    this.lower = options.lower ?? new Float64Array(size).fill(Number.NEGATIVE_INFINITY);
    this.upper = options.upper ?? new Float64Array(size).fill(Number.POSITIVE_INFINITY);
    this.preconditioner = new Preconditioner(size, options.curvature);
  }

  isDone(state: SolverState): boolean {
    return state.converged || state.iteration >= (this.options.iterations ?? 200);
  }

  *begin(start: ArrayLike<number>): Search<SolverState> {
    const trial = yield* this.evaluate(Float64Array.from(start));
    if (!Number.isFinite(trial.value)) throw new Error("The objective is not finite where the search starts.");
    return {
      ...trial,
      anchor: Float64Array.from(start),
      iteration: 0,
      stalls: 0,
      converged: false,
      steps: [],
      changes: [],
    };
  }

  *iterate(state: SolverState): Search<SolverState> {
    const iteration = state.iteration + 1;
    const direction = this.direction(state);
    const negligible = (this.options.tolerance ?? 1e-10) * Math.max(1, Math.abs(state.value));
    const promise = -dot(state.gradient, direction);
    const isSpent = promise >= 0 && promise < (state.stalls > 0 ? negligible : negligible / 4);
    if (isSpent && state.steps.length > 0) return { ...state, iteration, converged: true };
    const trial = yield* this.searchLine(state, direction);
    // A failed search may be the memory's fault, so it is tried once more without it.
    if (!trial) return { ...state, iteration, converged: state.steps.length === 0, steps: [], changes: [] };
    const stalls = state.value - trial.value < negligible ? state.stalls + 1 : 0;
    const steps = [...state.steps, trial.point.map((entry, index) => entry - state.point[index])].slice(-MEMORY);
    const changes = [...state.changes, trial.gradient.map((entry, index) => entry - state.gradient[index])];
    return { ...state, ...trial, iteration, stalls, converged: stalls >= 2, steps, changes: changes.slice(-MEMORY) };
  }

  private *evaluate(target: Float64Array): Search<Trial> {
    const point = target.map((entry, index) => Math.min(Math.max(entry, this.lower[index]), this.upper[index]));
    const gradient = new Float64Array(point.length);
    const value = yield { point, gradient };
    const isUsable = Number.isFinite(value) && gradient.every(Number.isFinite);
    return { point, gradient, value: isUsable ? value : Number.POSITIVE_INFINITY };
  }

  /** Variables that a Newton step of their own would take to a bound go straight there; the others follow BFGS. */
  private direction({ point, gradient, steps, changes }: SolverState): Float64Array {
    const { lower, upper, preconditioner } = this;
    const boundAhead = (index: number): number => (gradient[index] > 0 ? lower[index] : upper[index]);
    const reach = this.options.curvature ? 1 : 1e-8;
    const free = Uint8Array.from(point, (entry, index) =>
      Number(Math.abs(boundAhead(index) - entry) * preconditioner.diagonal[index] > reach * Math.abs(gradient[index])),
    );
    const restrict = (vector: Float64Array): Float64Array => vector.map((entry, index) => entry * free[index]);
    const pairs = steps
      .map((step, age) => ({ step: restrict(step), change: restrict(changes[age]) }))
      .map((pair) => ({ ...pair, product: dot(pair.step, pair.change), share: 0 }))
      .filter(({ product }) => product > 1e-300);

    const rest = restrict(gradient);
    for (const pair of pairs.toReversed()) {
      pair.share = dot(pair.step, rest) / pair.product;
      addScaled(rest, -pair.share, pair.change);
    }
    const newest = pairs.at(-1);
    const unscaled = preconditioner.solve(rest, free);
    const size = newest
      ? newest.product / dot(newest.change, preconditioner.solve(newest.change, free))
      : 1 / Math.max(1, Math.sqrt(dot(rest, unscaled)));
    const ascent = unscaled.map((entry) => entry * size);
    for (const { step, change, product, share } of pairs)
      addScaled(ascent, share - dot(change, ascent) / product, step);
    return ascent.map((entry, index) => {
      if (!free[index]) return boundAhead(index) - point[index];
      return point[index] === (entry > 0 ? lower[index] : upper[index]) ? 0 : -entry;
    });
  }

  /** A point on the projected line that meets the weak Wolfe conditions, or failing that a lower one. */
  private *searchLine(from: Trial, direction: Float64Array): Search<Trial | undefined> {
    const slope = dot(from.gradient, direction);
    if (!(slope < -1e-15 * Math.max(1, Math.abs(from.value)))) return undefined;
    let best: Trial | undefined;
    let hasShrunk = false;
    for (let attempt = 0, length = 1; attempt < 30; attempt++) {
      const trial = yield* this.evaluate(from.point.map((entry, index) => entry + length * direction[index]));
      const step = trial.point.map((entry, index) => entry - from.point[index]);
      const promised = dot(from.gradient, step);
      if (trial.value < Math.min(from.value + 1e-4 * promised, (best ?? from).value)) {
        if (hasShrunk || dot(trial.gradient, step) >= 0.9 * promised) return trial;
        best = trial;
        length *= 3;
      } else {
        if (best) return best;
        const parabolaLow = (-slope * length) / (2 * (trial.value - from.value - slope * length));
        length *= Math.min(Math.max(parabolaLow, 0.1), 0.5);
        hasShrunk = true;
      }
    }
    return best;
  }
}
