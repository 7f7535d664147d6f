import { extname } from "node:path";
import { InputError } from "@aftershock/base";
import type { Clock } from "@aftershock/events";
import { viewsOf } from "@aftershock/questions/catalogue";
import { flattenViews, type RenderOptions, renderCsv, renderText, type View } from "@aftershock/report";
import { printResult } from "../output";
import { checkWritable, replaceFile } from "../output-file";
import { ask } from "./ask";
import type { Asking } from "./asking";

type Format = "csv" | "latex" | "html" | "svg";

export interface ExportFlags {
  to?: Format;
  table?: string;
  out?: string;
}

const FORMATS: Record<string, Format | undefined> = { ".tex": "latex", ".html": "html", ".htm": "html", ".svg": "svg" };

/** The whole of a command that has no code of its own. */
export async function run(asking: Asking<ExportFlags>): Promise<void> {
  await checkExport(asking);
  await present(asking, (await ask(asking)).result);
}

/** Refuses before the work what could not be written after it. */
export async function checkExport({ flags: { to, table, out, json }, files }: Asking<ExportFlags>): Promise<void> {
  if ((to || table) && json && !out)
    throw new InputError("--to and --json would both write to standard output. Add --out.");
  if (out) for (const file of files.length > 0 ? files : [""]) await checkWritable(out, file);
}

/** Writes a result as `--to`, `--table` and `--out` say, and prints it as JSON or as text. */
export async function present({ question, flags }: Asking<ExportFlags>, result: unknown): Promise<void> {
  const { to, table, out } = flags;
  const options = renderOptionsOf(result);
  if (to || table || out) {
    const format = to ?? FORMATS[extname(out ?? "").toLowerCase()] ?? "csv";
    const text = await render(viewsOf(question.name, result), format, table, options);
    if (!out) return void process.stdout.write(text);
    await replaceFile(out, new TextEncoder().encode(text));
  }
  printResult(flags, result, () => renderText(viewsOf(question.name, result), options));
}

/** Dates are shown in the data's own zone. */
export function renderOptionsOf(result: unknown): RenderOptions {
  const { clock } = result as { clock?: Clock };
  return { zone: clock?.kind === "date" ? clock.zone : undefined };
}

async function render(
  views: View[],
  format: Format,
  name: string | undefined,
  options: RenderOptions,
): Promise<string> {
  const named = flattenViews(views).filter((view) => view.kind === "table" || view.kind === "figure");
  const chosen = named.find(({ id, kind }) => (name ? id === name : kind === "table"));
  if (!chosen) throw new InputError(`There is no table "${name}". Use one of ${named.map(({ id }) => id).join(", ")}.`);
  if (format !== "csv") throw new InputError(`${format} cannot be written in ${options.zone}.`);
  return renderCsv(chosen);
}
