import { countBefore } from "@aftershock/events";
import type { StageTree } from "@aftershock/process";
import { type CaseState, isCategory } from "./case-state";

/** What the leaves of a tree hold, and how that is learned from tallies, which add up over rows. */
export interface LeafModel<Leaf> {
  tallySize: number;
  add(row: number, tally: Float64Array): void;
  /** The estimate from a tally, shrunk towards that of the wider stage. */
  estimate(tally: Float64Array, wider?: Leaf): Leaf;
  /** The log Bayes factor for a tally's rows having a law of their own, and not the wider stage's. */
  evidence(tally: Float64Array, wider: Leaf): number;
}

/** A feature, the values at which it may be split, and for each row the first of those that it passes. */
export interface SplitChoices {
  feature: number;
  values: Float64Array;
  codes: Uint8Array;
}

type Split = { feature: number; value: number };

const THRESHOLDS = 16;
const MOST_DEPTH = 40;
/** A split needs this log Bayes factor, which allows for its being the best of about a hundred. */
const LEAST_EVIDENCE = 6;

export function leafOf<Leaf>(tree: StageTree<Leaf>, state: CaseState): Leaf {
  let node = tree[0];
  while (!("leaf" in node)) node = tree[passes(node, state) ? node.yes : node.no];
  return node.leaf;
}

function passes({ feature, value }: Split, state: CaseState): boolean {
  return isCategory(feature) ? state[feature] === value : state[feature] <= value;
}

export function splitChoices(states: CaseState[], feature: number): SplitChoices {
  const sorted = Float64Array.from(states, (state) => state[feature]).sort();
  const levels = Array.from({ length: THRESHOLDS }, (_, index) => (index + 1) / THRESHOLDS);
  // A count's thresholds must reach into its tail, where the cases of a fixed length end.
  const quantiles = [0, ...levels, 0.97, 0.99].map((level) => sorted[Math.floor(level * (sorted.length - 1))]);
  const distinct = new Set(sorted);
  const values = Float64Array.from(distinct.size <= 4 * THRESHOLDS ? distinct : new Set(quantiles)).sort();
  return { feature, values, codes: Uint8Array.from(states, (state) => countBefore(values, state[feature])) };
}

/** Grows a tree greedily, for as long as a split has enough evidence. */
export function growTree<Leaf>(
  model: LeafModel<Leaf>,
  states: CaseState[],
  rows: Int32Array,
  choices: SplitChoices[],
): StageTree<Leaf> {
  return buildTree(model, states, rows, (own, tally, leaf, depth) =>
    depth < MOST_DEPTH ? bestSplit(model, own, tally, leaf, choices) : undefined,
  );
}

/** A tree with the same branches, and its leaves estimated afresh. */
export function refitTree<Leaf>(
  model: LeafModel<Leaf>,
  states: CaseState[],
  rows: Int32Array,
  shape: StageTree<Leaf>,
): StageTree<Leaf> {
  let next = 0;
  return buildTree(model, states, rows, () => {
    const node = shape[next++];
    return "leaf" in node ? undefined : node;
  });
}

function buildTree<Leaf>(
  model: LeafModel<Leaf>,
  states: CaseState[],
  all: Int32Array,
  splitOf: (rows: Int32Array, tally: Float64Array, leaf: Leaf, depth: number) => Split | undefined,
): StageTree<Leaf> {
  const tree: StageTree<Leaf> = [];
  const build = (rows: Int32Array, depth: number, wider?: Leaf): number => {
    const tally = new Float64Array(model.tallySize);
    for (const row of rows) model.add(row, tally);
    const leaf = model.estimate(tally, wider);
    const place = tree.push({ leaf }) - 1;
    const split = splitOf(rows, tally, leaf, depth);
    if (!split) return place;
    const side = (wanted: boolean): Int32Array => rows.filter((row) => passes(split, states[row]) === wanted);
    const yes = build(side(true), depth + 1, leaf);
    const no = build(side(false), depth + 1, leaf);
    tree[place] = { feature: split.feature, value: split.value, yes, no };
    return place;
  };
  build(all, 0);
  return tree;
}

function bestSplit<Leaf>(
  model: LeafModel<Leaf>,
  rows: Int32Array,
  whole: Float64Array,
  leaf: Leaf,
  choices: SplitChoices[],
): Split | undefined {
  let best: Split | undefined;
  let most = LEAST_EVIDENCE;
  const no = new Float64Array(whole.length);
  for (const { feature, values, codes } of choices) {
    const tallies = Array.from(values, () => new Float64Array(whole.length));
    const sizes = new Int32Array(values.length);
    for (const row of rows) {
      model.add(row, tallies[codes[row]]);
      sizes[codes[row]]++;
    }
    const yes = new Float64Array(whole.length);
    let passed = 0;
    for (let code = 0; code < values.length; code++) {
      if (sizes[code] === 0) continue;
      const kept = isCategory(feature) ? 0 : 1;
      passed = kept * passed + sizes[code];
      if (passed === rows.length) continue;
      for (let slot = 0; slot < whole.length; slot++) {
        yes[slot] = kept * yes[slot] + tallies[code][slot];
        no[slot] = Math.max(0, whole[slot] - yes[slot]);
      }
      const evidence = model.evidence(yes, leaf) + model.evidence(no, leaf);
      // Of two splits that divide the rows alike, the earlier feature is the plainer.
      if (!(evidence > most + 1e-6)) continue;
      most = evidence;
      best = { feature, value: values[code] };
    }
  }
  return best;
}
