/** The memories of the recent shares, in events. Beside them stand the training data's shares, which never change. */
const MEMORIES = [6, 24, 96, 384, 1536];
const PRIOR = [0.5, 0.02, 0.08, 0.13, 0.13, 0.14];
/** Each memory also holds this many events in the training shares, so that no path locks on to one mark. */
const ANCHOR = 3;
/** The chance, at each event, that another memory has become the right one. */
const SWITCHING = 0.002;

/**
 * The chance of each mark: its share over several memories, each weighted by how well it has foretold the latest marks
 * (Herbster and Warmuth's fixed share). A steady mix rests on the training shares, and a new mark is soon followed.
 */
export class MarkMixture {
  readonly chances: Float64Array;

  private constructor(
    private readonly usual: Float64Array,
    /** [MEMORIES, marks] */
    private readonly recent: Float64Array,
    private readonly trust: number[],
  ) {
    this.chances = usual.map((share) => share * trust[0]);
    for (let cell = 0; cell < recent.length; cell++) {
      this.chances[cell % usual.length] += trust[1 + Math.floor(cell / usual.length)] * recent[cell];
    }
  }

  static from(shares: Float64Array): MarkMixture {
    const recent = new Float64Array(MEMORIES.length * shares.length).map((_, cell) => shares[cell % shares.length]);
    return new MarkMixture(shares, recent, PRIOR);
  }

  after(mark: number): MarkMixture {
    const { usual, chances } = this;
    const count = usual.length;
    if (count === 1) return this;
    const trust = this.trust.map((weight, index) => {
      const share = index === 0 ? usual[mark] : this.recent[(index - 1) * count + mark];
      return ((1 - SWITCHING) * weight * share) / chances[mark] + SWITCHING * PRIOR[index];
    });
    const recent = this.recent.slice();
    for (const [index, memory] of MEMORIES.entries()) {
      const pull = ANCHOR / (memory + ANCHOR);
      for (let other = 0; other < count; other++) {
        const target = pull * usual[other] + (other === mark ? 1 - pull : 0);
        recent[index * count + other] += (target - recent[index * count + other]) / memory;
      }
    }
    return new MarkMixture(usual, recent, trust);
  }

  /** The same history with other shares in place of the training data's. */
  withUsual(shares: Float64Array): MarkMixture {
    return new MarkMixture(shares, this.recent, this.trust);
  }
}
