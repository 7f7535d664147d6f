import { BRANCHES, EVENT, EVENT_WIDTH, NODE, NODE_WIDTH, QUERY, QUERY_WIDTH, type SumParents } from "./layout";

/**
 * Walks the tree a level at a time, as Barnes and Hut do. A node stands for its events where the second-order term of
 * Taylor's series, taken at its nearest and youngest corner, is below the tolerance times the sum so far.
 */
export const plainSumParents: SumParents = (events, nodes, children, roots, settings, queries, sums, picks) => {
  const [c, p, taper, power, tolerance, window, draws, findsLikeliest] = settings;
  const kernel = (logWeight: number, age: number, square: number): number =>
    Math.exp(Math.min(700, logWeight - p * Math.log(1 + age / c) - taper * age - power * Math.log(square)));
  const logWeightOf = (id: number): number =>
    id < 0 ? nodes[~id * NODE_WIDTH + NODE.logWeight] : events[id * EVENT_WIDTH + EVENT.logWeight];

  /** The event at a place in [0, 1) of a term, whose events are laid end to end by their weights. */
  function descend(term: number, start: number): number {
    let id = term;
    for (let place = start; id < 0; ) {
      const whole = logWeightOf(id);
      for (const child of children.subarray(~id * BRANCHES, (~id + 1) * BRANCHES)) {
        const share = Math.exp(logWeightOf(child) - whole);
        if (!(share > 0)) continue;
        id = child;
        if (place < share) {
          place /= share;
          break;
        }
        place -= share;
      }
    }
    return id;
  }

  for (let number = 0; number < queries.length / QUERY_WIDTH; number++) {
    const query = queries.subarray(number * QUERY_WIDTH, (number + 1) * QUERY_WIDTH);
    const ageOf = (time: number): number => Math.max(0, query[QUERY.time] - time);
    const squaredDistance = (table: Float64Array, row: number): number => {
      let square = table[row + EVENT.width] ** 2;
      for (let axis = 0; axis < 3; axis++) square += (table[row + EVENT.x + axis] - query[QUERY.x + axis]) ** 2;
      return square;
    };
    const ids: number[] = [];
    const values: number[] = [];
    let total = 0;
    let best = 0;
    let likeliest = -1;
    const add = (id: number, value: number): void => {
      total += value;
      ids.push(id);
      values.push(value);
    };

    for (let waiting = firstTerms(roots, query[QUERY.seen], window); waiting.length > 0; ) {
      for (const id of waiting) {
        if (id < 0) continue;
        const row = id * EVENT_WIDTH;
        const value = kernel(logWeightOf(id), ageOf(events[row + EVENT.time]), squaredDistance(events, row));
        add(id, value);
        if (findsLikeliest !== 1 || !(value > best)) continue;
        best = value;
        likeliest = id;
      }
      const allowed = tolerance * (query[QUERY.floor] + total);
      const opened: number[] = [];
      for (const id of waiting) {
        if (id >= 0) continue;
        const row = ~id * NODE_WIDTH;
        const square = squaredDistance(nodes, row);
        const nearest = Math.max(Math.sqrt(square) - nodes[row + NODE.radius], nodes[row + NODE.narrowest]);
        const youngest = ageOf(nodes[row + NODE.latest]);
        const bound = kernel(logWeightOf(id), youngest, nearest * nearest);
        const decay = (p + 1) / (c + youngest) + taper;
        const inSpace = (power * (2 * power + 1)) / (nearest * nearest);
        const bend = 0.5 * decay * decay * nodes[row + NODE.timeVariance] + inSpace * nodes[row + NODE.spaceVariance];
        const mayHoldLikeliest = findsLikeliest === 1 && bound * nodes[row + NODE.heaviestShare] > best;
        if (bound * Math.min(bend, 1) > allowed || mayHoldLikeliest) {
          for (let child = 0; child < BRANCHES; child++) opened.push(children[~id * BRANCHES + child]);
        } else add(id, kernel(logWeightOf(id), ageOf(nodes[row + NODE.time]), square));
      }
      waiting = opened;
    }

    sums[2 * number] = total;
    sums[2 * number + 1] = best;
    picks[number * (1 + draws)] = likeliest;
    const own = picks.subarray(number * (1 + draws) + 1, (number + 1) * (1 + draws));
    const placeOf = (draw: number): number => ((draw + query[QUERY.offset]) / draws) * total;
    let drawn = 0;
    for (let term = 0, below = 0; term < ids.length; below += values[term++]) {
      for (; drawn < draws && placeOf(drawn) < below + values[term]; drawn++) {
        own[drawn] = descend(ids[term], (placeOf(drawn) - below) / values[term]);
      }
    }
    own.fill(own[drawn - 1] ?? -1, drawn);
  }
};

/** The largest blocks that cover all but the latest `window` events, and then the events that they leave. */
function firstTerms(roots: Int32Array, seen: number, window: number): number[] {
  const terms: number[] = [];
  let start = 0;
  for (let level = BRANCHES - 1; level >= 0; level--) {
    const size = BRANCHES ** (level + 1);
    for (; start + size <= seen - window; start += size) terms.push(~roots[start + level]);
  }
  while (start < seen) terms.push(start++);
  return terms;
}
