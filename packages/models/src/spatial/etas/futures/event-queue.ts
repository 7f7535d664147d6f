/** A binary heap of the events that are still to come, each a time and a whole number that says what caused it. */
export class EventQueue {
  private times = new Float64Array(256);
  private causes = new Int32Array(256);
  size = 0;

  get time(): number {
    return this.times[0];
  }

  get cause(): number {
    return this.causes[0];
  }

  push(time: number, cause: number): void {
    if (this.size === this.times.length) this.grow();
    const { times, causes } = this;
    let place = this.size++;
    while (place > 0 && times[(place - 1) >> 1] > time) {
      const above = (place - 1) >> 1;
      times[place] = times[above];
      causes[place] = causes[above];
      place = above;
    }
    times[place] = time;
    causes[place] = cause;
  }

  /** Removes the earliest. */
  shift(): void {
    const { times, causes } = this;
    const last = --this.size;
    let place = 0;
    for (let below = 1; below < last; below = 2 * place + 1) {
      if (below + 1 < last && times[below + 1] < times[below]) below++;
      if (times[below] >= times[last]) break;
      times[place] = times[below];
      causes[place] = causes[below];
      place = below;
    }
    times[place] = times[last];
    causes[place] = causes[last];
  }

  private grow(): void {
    const { times, causes } = this;
    this.times = new Float64Array(2 * times.length);
    this.causes = new Int32Array(2 * times.length);
    this.times.set(times);
    this.causes.set(causes);
  }
}
