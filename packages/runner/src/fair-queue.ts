interface Line<Item> {
  waiting: Item[];
  running: number;
  /** The number of the turn at which it last had an item taken. */
  lastTurn: number;
}

/**
 * A queue in which keys, such as people or teams, take turns. The next item is the oldest of the key that has the
 * fewest running, and among those, of the key whose last turn is longest ago.
 */
export class FairQueue<Item> {
  private readonly lines = new Map<string, Line<Item>>();
  private turns = 0;

  /** The waiting items of one key, or of all. */
  waiting(key?: string): Item[] {
    if (key !== undefined) return [...(this.lines.get(key)?.waiting ?? [])];
    return [...this.lines.values()].flatMap((line) => line.waiting);
  }

  add(key: string, item: Item): void {
    const line = this.lines.get(key) ?? { waiting: [], running: 0, lastTurn: 0 };
    this.lines.set(key, line);
    line.waiting.push(item);
  }

  /** Takes the next item, which counts as running until `finish` is called with its key. */
  take(): Item | undefined {
    const [line] = [...this.lines.values()]
      .filter(({ waiting }) => waiting.length > 0)
      .sort((a, b) => a.running - b.running || a.lastTurn - b.lastTurn);
    if (!line) return undefined;
    line.running++;
    line.lastTurn = ++this.turns;
    return line.waiting.shift();
  }

  finish(key: string): void {
    this.change(key, (line) => line.running--);
  }

  /** Removes an item that is still waiting. */
  remove(key: string, item: Item): void {
    this.change(key, (line) => {
      line.waiting = line.waiting.filter((each) => each !== item);
    });
  }

  private change(key: string, change: (line: Line<Item>) => void): void {
    const line = this.lines.get(key);
    if (!line) return;
    change(line);
    if (line.running === 0 && line.waiting.length === 0) this.lines.delete(key);
  }
}
