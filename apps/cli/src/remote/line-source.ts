import { isUtf8 } from "node:buffer";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";

export const LONGEST_LINE = 2 ** 20;
/** With this much waiting to be sent, the input is not read further, and so its writer waits too. */
const MOST_WAITING_BYTES = 2 ** 24;
/** How long the input must be quiet, once reading is to stop, for all that was written to it to have come. */
const QUIET_MS = 150;
const LONGEST_STOP_MS = 1000;

export interface Line {
  /** From 1. */
  number: number;
  text: string;
  /** If so, `text` is only its beginning. */
  isTooLong: boolean;
}

/** The lines of a stream as they come. A line counts once its line break has come, or the stream has ended by itself. */
export class LineSource {
  readonly waiting: Line[] = [];
  private waitingBytes = 0;
  private parts: Buffer[] = [];
  private partBytes = 0;
  private count = 0;
  private lastReadAt = 0;
  private isStopping = false;
  private isDone = false;
  private wake = (): void => {};
  private readonly decode: (bytes: Buffer) => string;

  constructor(
    private readonly input: Readable,
    encoding?: string,
  ) {
    this.decode = decoderOf(encoding);
    input.on("data", (bytes: Buffer) => this.read(bytes));
    // Ctrl-C also ends the writer, perhaps in the middle of a line, and the signal may come a moment after that end.
    input.once("end", () => sleep(this.partBytes > 0 ? QUIET_MS : 0).then(() => this.finish(!this.isStopping)));
    input.once("error", () => this.finish(false));
  }

  /** The beginning of a line whose end never came. */
  get unfinished(): string | undefined {
    return this.partBytes > 0 ? this.decode(Buffer.concat(this.parts)) : undefined;
  }

  /** The next lines, as soon as there is one. None once the input is over. */
  async take(most: { lines: number; characters: number }): Promise<Line[]> {
    while (this.waiting.length === 0 && !this.isDone) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    let characters = 0;
    let count = 0;
    for (; count < Math.min(most.lines, this.waiting.length) && characters < most.characters; count++) {
      characters += this.waiting[count].text.length;
    }
    this.waitingBytes -= characters;
    if (this.waitingBytes < MOST_WAITING_BYTES) this.input.resume();
    return this.waiting.splice(0, count);
  }

  /** Reads what has already been written, and no more. */
  async stop(): Promise<void> {
    this.isStopping = true;
    this.input.resume();
    const deadline = Date.now() + LONGEST_STOP_MS;
    do await sleep(QUIET_MS);
    while (Date.now() - this.lastReadAt < QUIET_MS && Date.now() < deadline);
    this.finish(false);
  }

  finish(keepsLastLine: boolean): void {
    if (this.isDone) return;
    if (keepsLastLine && this.partBytes > 0) this.endLine();
    this.isDone = true;
    this.input.destroy();
    this.wake();
  }

  private read(bytes: Buffer): void {
    this.lastReadAt = Date.now();
    for (let start = 0; start < bytes.length; ) {
      const end = bytes.indexOf("\n", start);
      const part = bytes.subarray(start, end < 0 ? undefined : end);
      if (this.partBytes <= LONGEST_LINE) this.parts.push(part);
      this.partBytes += part.length;
      if (end < 0) break;
      this.endLine();
      start = end + 1;
    }
    if (this.waitingBytes >= MOST_WAITING_BYTES && !this.isStopping) this.input.pause();
    this.wake();
  }

  private endLine(): void {
    const text = this.decode(Buffer.concat(this.parts)).replace(/\r+$/, "");
    const line = { number: ++this.count, text, isTooLong: this.partBytes > LONGEST_LINE };
    this.parts = [];
    this.partBytes = 0;
    if (text.trim() === "") return;
    this.waiting.push(line);
    this.waitingBytes += text.length;
  }
}

/** With no encoding given, a line that is not UTF-8 is taken as Windows-1252, as a file would be. */
function decoderOf(encoding: string | undefined): (bytes: Buffer) => string {
  const stated = new TextDecoder(encoding ?? "windows-1252");
  const unicode = new TextDecoder();
  return (bytes) => (encoding === undefined && isUtf8(bytes) ? unicode : stated).decode(bytes);
}
