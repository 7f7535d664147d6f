import { BRANCHES, EVENT, EVENT_WIDTH, NODE, NODE_WIDTH } from "./layout";

/** The k-d trees over blocks of consecutive events. A block holds no later event, so no answer depends on one. */
export class Blocks {
  nodes = new Float64Array(0);
  children = new Int32Array(0);
  roots = new Int32Array(0);
  private nodeCount = 0;
  private covered = 0;

  /** Builds every block that ends within the first `count` events. */
  cover(events: Float64Array, count: number): void {
    while (this.covered + BRANCHES <= count) {
      this.covered += BRANCHES;
      this.roots = withRoom(this.roots, this.covered);
      for (let level = 0, size = BRANCHES; level < BRANCHES && this.covered % size === 0; level++, size *= BRANCHES) {
        const members = new Int32Array(size);
        for (let place = 0; place < size; place++) members[place] = this.covered - size + place;
        this.roots[this.covered - size + level] = this.build(events, members, 0, size);
      }
    }
  }

  /** The node of members[from, to), which it reorders. Each child is an eighth, by three halvings. */
  private build(events: Float64Array, members: Int32Array, from: number, to: number): number {
    const node = this.nodeCount++;
    this.nodes = withRoom(this.nodes, this.nodeCount * NODE_WIDTH);
    this.children = withRoom(this.children, this.nodeCount * BRANCHES);
    const step = (to - from) / BRANCHES;
    for (let size = to - from; step > 1 && size > step; size /= 2) {
      for (let start = from; start < to; start += size) {
        const field = widestField(events, members, start, start + size);
        halve(events, field, members, start, start + size);
      }
    }
    for (let child = 0; child < BRANCHES; child++) {
      const start = from + child * step;
      const id = step === 1 ? members[start] : ~this.build(events, members, start, start + step);
      this.children[node * BRANCHES + child] = id;
    }
    summarise(events, members.subarray(from, to), this.nodes.subarray(node * NODE_WIDTH, (node + 1) * NODE_WIDTH));
    return node;
  }
}

/** The same array if it has `length` entries, and otherwise a copy with room to grow. */
export function withRoom<Values extends Float64Array | Int32Array>(values: Values, length: number): Values {
  if (values.length >= length) return values;
  const longer = new (values.constructor as new (length: number) => Values)(Math.ceil(1.5 * length));
  longer.set(values);
  return longer;
}

/** The coordinate in which the members lie furthest apart, or the time if they are closer than their kernels are wide. */
function widestField(events: Float64Array, members: Int32Array, from: number, to: number): number {
  let widest: number = EVENT.time;
  let greatest = events[members[from] * EVENT_WIDTH + EVENT.width];
  for (let field = EVENT.x; field < EVENT_WIDTH; field++) {
    let low = Infinity;
    let high = -Infinity;
    for (let place = from; place < to; place++) {
      const value = events[members[place] * EVENT_WIDTH + field];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    if (high - low <= greatest) continue;
    greatest = high - low;
    widest = field;
  }
  return widest;
}

/** Hoare's selection: puts the members with the lower values of a field in the first half. */
function halve(events: Float64Array, field: number, members: Int32Array, from: number, to: number): void {
  const middle = (from + to) / 2;
  for (let low = from, high = to - 1; low < high; ) {
    const pivot = events[members[middle] * EVENT_WIDTH + field];
    let left = low;
    let right = high;
    while (left <= right) {
      while (events[members[left] * EVENT_WIDTH + field] < pivot) left++;
      while (events[members[right] * EVENT_WIDTH + field] > pivot) right--;
      if (left > right) break;
      const moved = members[left];
      members[left++] = members[right];
      members[right--] = moved;
    }
    if (right < middle) low = left;
    if (middle < left) high = right;
  }
}

let shares = new Float64Array(0);

function summarise(events: Float64Array, members: Int32Array, node: Float64Array): void {
  let heaviest = -Infinity;
  for (const event of members) heaviest = Math.max(heaviest, events[event * EVENT_WIDTH + EVENT.logWeight]);
  if (heaviest === -Infinity) {
    node[NODE.logWeight] = -Infinity;
    node[NODE.width] = 1;
    node[NODE.narrowest] = 1;
    return;
  }
  shares = withRoom(shares, members.length);
  let total = 0;
  for (let place = 0; place < members.length; place++) {
    shares[place] = Math.exp(events[members[place] * EVENT_WIDTH + EVENT.logWeight] - heaviest);
    total += shares[place];
  }
  for (let place = 0; place < members.length; place++) {
    const row = members[place] * EVENT_WIDTH;
    shares[place] /= total;
    node[NODE.time] += shares[place] * events[row + EVENT.time];
    for (let field = EVENT.x; field < EVENT_WIDTH; field++) node[field] += shares[place] * events[row + field];
  }
  node[NODE.logWeight] = heaviest + Math.log(total);
  node[NODE.heaviestShare] = 1 / total;
  node[NODE.narrowest] = Infinity;
  node[NODE.latest] = -Infinity;
  let farthest = 0;
  for (let place = 0; place < members.length; place++) {
    const row = members[place] * EVENT_WIDTH;
    if (events[row + EVENT.logWeight] === -Infinity) continue;
    let square = 0;
    for (let field = EVENT.x; field < EVENT_WIDTH; field++) square += (events[row + field] - node[field]) ** 2;
    farthest = Math.max(farthest, square);
    node[NODE.narrowest] = Math.min(node[NODE.narrowest], events[row + EVENT.width]);
    node[NODE.latest] = Math.max(node[NODE.latest], events[row + EVENT.time]);
    node[NODE.timeVariance] += shares[place] * (events[row + EVENT.time] - node[NODE.time]) ** 2;
    node[NODE.spaceVariance] += shares[place] * square;
  }
  node[NODE.radius] = Math.sqrt(farthest);
}
