/** What `npm run bench -- NAME` hands to the `run` function of `benchmarks/NAME/index.ts`. */
export interface BenchmarkContext {
  /** A path under the `--data` folder. Throws if that flag is missing or nothing lies there. */
  dataPath(...segments: string[]): string;
  /** The flags that the runner does not know itself, as `--name value` pairs. */
  flags: Record<string, string | undefined>;
  /** Progress, on standard error. */
  log(message: string): void;
}

export interface BenchmarkResult {
  /** Printed with `--json`. */
  json: object;
  /** Printed otherwise. With `--write` it replaces the `<!-- bench:NAME -->` … `<!-- /bench -->` block in the manual. */
  markdown: string;
}

export function markdownTable(header: string[], rows: (string | number)[][]): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
