import type { EventSequence } from "@aftershock/events";
import type { Transitions } from "./transitions";

/** A particle is dropped once it can move no logit by more than this. */
const NEGLIGIBLE_EFFECT = 1e-4;

/**
 * Some of a Hyper Hawkes process's particles, carried from event to event in the eigenbasis of the gap they are in.
 * The dynamics never lengthen a vector, so a particle that has faded cannot come back.
 */
export class LiveParticles {
  /** The caller's id for each live particle, oldest first. */
  readonly ids: number[] = [];
  /** After `read`: each mark's logit, and then each live particle's part in it, [1 + particles, marks]. */
  readonly logits: Float64Array;
  private readonly width: number;
  private readonly markCount: number;
  /** The whole state, and then the live particles. */
  private readonly vectors: Float64Array;
  /** The read-out's rows in the current eigenbasis, and those rows with the decay over some wait folded in. */
  private readonly rows: Float64Array;
  private readonly decayedRows: Float64Array;
  private readonly negligibleSquare: number;
  private event = -1;

  constructor(
    private readonly transitions: Transitions,
    private readonly sequence: EventSequence,
    capacity: number,
  ) {
    const { size, bias, readOut } = transitions.arrays;
    this.width = 2 * size;
    this.markCount = bias.length;
    this.vectors = new Float64Array((1 + capacity) * this.width);
    this.logits = new Float64Array((1 + capacity) * this.markCount);
    this.rows = new Float64Array(readOut.length);
    this.decayedRows = new Float64Array(readOut.length);
    const longest = Math.max(...bias.map((_, mark) => this.squareOf(readOut, mark)));
    this.negligibleSquare = NEGLIGIBLE_EFFECT ** 2 / longest;
  }

  /** Moves to just after `event`. It must be the next event, unless no particle is alive. */
  moveTo(event: number): void {
    const { transitions, width, vectors, rows } = this;
    const { times } = this.sequence;
    if (this.ids.length > 0) {
      const live = vectors.subarray(width, (1 + this.ids.length) * width);
      transitions.decay(this.event, times[event] - times[this.event], live);
      transitions.leave(this.event, live);
      transitions.enter(event, live);
    }
    vectors.set(transitions.arrays.modes.subarray(event * width, (event + 1) * width));
    rows.set(transitions.arrays.readOut);
    transitions.enter(event, rows);
    this.event = event;
  }

  /**
   * Adds the current event's impulse to the newest particle if that has this id, and otherwise starts a new particle.
   */
  add(id: number): void {
    const impulse = this.transitions.impulse(this.sequence.marks[this.event]);
    this.transitions.enter(this.event, impulse);
    const isNew = this.ids.at(-1) !== id;
    if (isNew) this.ids.push(id);
    const start = this.ids.length * this.width;
    for (const [index, entry] of impulse.entries()) {
      this.vectors[start + index] = isNew ? entry : this.vectors[start + index] + entry;
    }
  }

  /**
   * Drops the particles that have faded, and those that are too old. Returns how many were dropped before they had
   * faded.
   */
  prune(isTooOld: (id: number) => boolean): number {
    const { ids, vectors, width } = this;
    let kept = 0;
    let abandoned = 0;
    for (const [place, id] of ids.entries()) {
      if (this.squareOf(vectors, 1 + place) < this.negligibleSquare) continue;
      if (isTooOld(id)) {
        abandoned++;
        continue;
      }
      if (kept < place) vectors.copyWithin((1 + kept) * width, (1 + place) * width, (2 + place) * width);
      ids[kept++] = id;
    }
    ids.length = kept;
    return abandoned;
  }

  /** Fills `logits` for the moment `wait` after the current event. */
  read(wait: number): Float64Array {
    const { width, markCount, vectors, logits, decayedRows } = this;
    decayedRows.set(this.rows);
    decayRows(this.transitions, this.event, wait, decayedRows);
    const count = 1 + this.ids.length;
    for (let place = 0; place < count; place++) {
      for (let mark = 0; mark < markCount; mark++) {
        let even = 0;
        let odd = 0;
        for (let cell = place * width, row = mark * width, end = row + width; row < end; cell += 2, row += 2) {
          even += vectors[cell] * decayedRows[row];
          odd += vectors[cell + 1] * decayedRows[row + 1];
        }
        logits[place * markCount + mark] = even + odd;
      }
    }
    for (let mark = 0; mark < markCount; mark++) logits[mark] += this.transitions.arrays.bias[mark];
    return logits;
  }

  private squareOf(vectors: Float64Array, place: number): number {
    let square = 0;
    for (let cell = place * this.width; cell < (place + 1) * this.width; cell++) square += vectors[cell] ** 2;
    return square;
  }
}

/** Applies the decay's adjoint, so that the rows read from a vector what they would have read once it had decayed. */
export function decayRows(transitions: Transitions, event: number, wait: number, rows: Float64Array): void {
  const { size } = transitions.arrays;
  const conjugate = (): void => {
    for (let start = size; start < rows.length; start += 2 * size) {
      for (let cell = start; cell < start + size; cell++) rows[cell] = -rows[cell];
    }
  };
  conjugate();
  transitions.decay(event, wait, rows);
  conjugate();
}
