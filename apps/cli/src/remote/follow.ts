import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { counted, InputError, quoted } from "@aftershock/base";
import { ApiError, type Appended, type AppendRequest, type Client } from "@aftershock/client";
import type { ReadOptions } from "@aftershock/events";
import { warn } from "../output";
import { type Line, LineSource, LONGEST_LINE } from "./line-source";

const BATCH = { lines: 1000, characters: 2 ** 19 };
/** So many bad lines in a row show a wrong flag or file, and going on would throw the whole log away. */
const MOST_BAD_IN_A_ROW = 100;
const LONGEST_PAUSE_MS = 2000;
const REMEMBERED_WARNINGS = 1000;
const PASSING_FAILURES = ["UNREACHABLE", "INTERNAL", "LIMIT_EXCEEDED"];

type Request = Pick<AppendRequest, "allNew" | "allowDistant"> & { options: ReadOptions };

/** Appends the lines of standard input as they come. Ctrl-C sends what has come and stops; a second one gives up. */
export async function followInput(
  client: Client,
  datasetId: string,
  request: Request,
): Promise<Appended & { badLines: number }> {
  if (/^utf-?(16|32)/i.test(request.options.encoding ?? "")) {
    throw new InputError("--follow cannot find the ends of lines in UTF-16. Convert the input to UTF-8 with iconv.");
  }
  // With no lines, this checks the dataset and the right to append before any input is taken.
  const { version } = await client.appendLines(datasetId, [], request);
  const source = new LineSource(process.stdin, request.options.encoding);
  const follower = new Follower(client, datasetId, request, version);
  let isStopping = false;
  const stop = (): void => {
    if (!isStopping) void source.stop();
    else {
      warn(`Stopped with lines unsent. ${follower.progress}`);
      process.exit(130);
    }
    isStopping = true;
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  try {
    for (let lines = await source.take(BATCH); lines.length > 0; lines = await source.take(BATCH)) {
      await follower.send(lines);
    }
  } catch (error) {
    warn(follower.progress);
    throw error;
  } finally {
    source.finish(false);
    process.off("SIGINT", stop).off("SIGTERM", stop);
  }
  if (source.unfinished) warn(`The last line was unfinished, and was not sent: ${quoted(source.unfinished)}.`);
  const { totals } = follower;
  if (totals.badLines > 0 && totals.addedEvents + totals.skippedEvents + totals.revisedEvents === 0) {
    throw new InputError(`${counted(totals.badLines, "line")} could not be read, and no event was added.`);
  }
  return totals;
}

class Follower {
  readonly totals: Appended & { badLines: number };
  private cursor?: string;
  private lastLine = 0;
  private badInARow = 0;
  private readonly warned = new Set<string>();

  constructor(
    private readonly client: Client,
    private readonly datasetId: string,
    private readonly request: Request,
    version: Appended["version"],
  ) {
    this.totals = { version, addedEvents: 0, skippedEvents: 0, revisedEvents: 0, badLines: 0, warnings: [] };
  }

  get progress(): string {
    return this.lastLine > 0 ? `The input is stored up to its line ${this.lastLine}.` : "No line was stored.";
  }

  /** A batch with a bad line is refused whole, so it is halved until that line stands alone. */
  async send(lines: Line[]): Promise<void> {
    const fault = lines.some(({ isTooLong }) => isTooLong)
      ? `It is longer than ${counted(LONGEST_LINE, "byte")}.`
      : await this.store(lines);
    if (fault === undefined) return;
    if (lines.length === 1) return this.passOver(lines[0], fault);
    const half = Math.ceil(lines.length / 2);
    await this.send(lines.slice(0, half));
    await this.send(lines.slice(half));
  }

  /** Returns why the server refused the lines, if it did. It is asked again, under one key, until it answers. */
  private async store(lines: Line[]): Promise<string | undefined> {
    const request = { ...this.request, cursor: this.cursor, idempotencyKey: randomUUID() };
    const texts = lines.map(({ text }) => text);
    for (let failures = 0; ; failures++) {
      try {
        this.count(await this.client.appendLines(this.datasetId, texts, request), lines);
        if (failures > 0) warn("The server answers again.");
        return undefined;
      } catch (error) {
        if (!(error instanceof ApiError)) throw error;
        if (error.code === "BAD_INPUT") return error.message;
        if (!PASSING_FAILURES.includes(error.code)) throw error;
        if (failures === 0) warn(`${error.message} The lines are kept, and sent again until it answers.`);
        await sleep(Math.min(LONGEST_PAUSE_MS, 250 * 2 ** failures));
      }
    }
  }

  private count(appended: Appended & { cursor: string }, lines: Line[]): void {
    this.cursor = appended.cursor;
    this.lastLine = lines[lines.length - 1].number;
    this.badInARow = 0;
    this.totals.version = appended.version;
    for (const name of ["addedEvents", "skippedEvents", "revisedEvents"] as const) this.totals[name] += appended[name];
    if (this.warned.size > REMEMBERED_WARNINGS) this.warned.clear();
    for (const warning of appended.warnings) {
      if (!this.warned.has(warning)) warn(warning);
      this.warned.add(warning);
    }
  }

  private passOver({ number, text }: Line, fault: string): void {
    this.totals.badLines++;
    // The server numbers the lines of one request, and gives the advice for a file.
    const reason = fault
      .replace(/^The input(, line \d+)?: /, "")
      .replace(/ Fix the line, or pass --skip-bad-rows\.$/, "");
    warn(`Line ${number} was left out (${quoted(text)}). ${reason}`);
    if (++this.badInARow < MOST_BAD_IN_A_ROW) return;
    throw new InputError(`${MOST_BAD_IN_A_ROW} lines in a row could not be read. Check the input and the flags.`);
  }
}
