import { extname } from "node:path";
import { InputError } from "@aftershock/base";
import type { Clock } from "@aftershock/events";
import { warningsOf } from "@aftershock/questions/answer";
import { viewsOf } from "@aftershock/questions/catalogue";
import {
  flattenViews,
  type RenderOptions,
  renderCsv,
  renderLatex,
  renderMarkdown,
  renderText,
  type View,
  warning,
} from "@aftershock/report";
import { printResult } from "../output";
import { checkWritable, replaceFile } from "../output-file";
import { ask } from "./ask";
import type { Asking } from "./asking";

export type Format = "csv" | "latex" | "markdown" | "html" | "svg";

export interface ExportFlags {
  to?: Format;
  table?: string;
  out?: string;
}

/** For a result with more views than suit every use. */
export interface ChosenViews {
  /** What the terminal shows. */
  text?: View[];
  /** What LaTeX and Markdown hold where no table is named, in place of the first table. */
  document?: View[];
}

const FORMATS: Record<string, Format | undefined> = {
  ".tex": "latex",
  ".md": "markdown",
  ".html": "html",
  ".htm": "html",
  ".svg": "svg",
};

/** The whole of a command that has no code of its own. */
export async function run(asking: Asking<ExportFlags>): Promise<void> {
  await checkExport(asking);
  await present(asking, (await ask(asking)).result);
}

/** Refuses before the work what could not be written after it. */
export async function checkExport({ flags, files }: Asking<{ [Flag in keyof ExportFlags]?: string }>): Promise<void> {
  const { to, table, out, json } = flags;
  if ((to || table) && json && !out)
    throw new InputError("--to and --json would both write to standard output. Add --out.");
  if (out) await checkWritable(out, ...files);
}

/** Writes a result as `--to`, `--table` and `--out` say, and prints it as text, or `json` with `--json`. */
export async function present(
  asking: Asking<ExportFlags>,
  result: unknown,
  json = result,
  chosen: ChosenViews = {},
): Promise<void> {
  const { question, flags } = asking;
  const { to, table, out } = flags;
  const options = renderOptionsOf(result);
  if (to || table || out) {
    const format = to ?? FORMATS[extname(out ?? "").toLowerCase()] ?? "csv";
    const views = [...warningsOf(result).map(warning), ...viewsOf(question.name, result)];
    const title = `${question.name[0].toUpperCase()}${question.name.slice(1).replace(/[A-Z]/g, " $&").toLowerCase()}`;
    const text = await render(views, format, table, { ...options, title }, chosen.document);
    if (!out) return void process.stdout.write(text);
    await replaceFile(out, new TextEncoder().encode(text));
  }
  printAnswer(asking, result, json, chosen.text);
}

export function printAnswer({ question, flags }: Asking, result: unknown, json = result, views?: View[]): void {
  printResult(flags, json, () => renderText(views ?? viewsOf(question.name, result), renderOptionsOf(result)));
}

/** Dates are shown in the data's own zone. */
export function renderOptionsOf(result: unknown): RenderOptions {
  const { clock } = result as { clock?: Clock };
  return { zone: clock?.kind === "date" ? clock.zone : undefined };
}

/** The views, or the table or figure with this name, as the text of a file. */
export async function render(
  views: View[],
  format: Format,
  name: string | undefined,
  options: RenderOptions & { title: string },
  document?: View[],
): Promise<string> {
  const named = flattenViews(views).filter((view) => view.kind === "table" || view.kind === "figure");
  const pick = <Kind extends "table" | "figure">(...kinds: Kind[]) => {
    const fitting = named.filter((view) => kinds.includes(view.kind as Kind));
    const chosen = fitting.find(({ id, kind }) => (name === undefined ? kind === kinds[0] : id === name));
    if (chosen) return chosen as Extract<View, { kind: Kind }>;
    const others = fitting.length > 0 ? ` It has ${fitting.map(({ id }) => id).join(", ")}.` : "";
    throw new InputError(`The answer has no ${kinds[0]}${name === undefined ? "" : ` "${name}"`}.${others}`);
  };
  if (format === "csv") return renderCsv(pick("table", "figure"));
  if (format === "latex" || format === "markdown") {
    const shown = name === undefined && document ? document : [pick("table")];
    return (format === "latex" ? renderLatex : renderMarkdown)(shown, options);
  }
  if (format === "svg") return (await import("@aftershock/report/svg")).renderSvg(pick("figure"), options);
  return (await import("@aftershock/report/html")).renderHtml(name ? [pick("table", "figure")] : views, options);
}
