import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "@aftershock/base";
import type { BenchmarkContext } from "./benchmark";

/** Measures one row of a table, unless it is already known under this key. */
export type Measure = <Row>(key: string, measure: () => Promise<Row>) => Promise<Row>;

/** With `--keep FILE`, each row is saved as it is measured, so that a long benchmark can be run in several sittings. */
export function keptRows({ flags, log }: BenchmarkContext): Measure {
  const file = flags.keep && resolve(process.env.INIT_CWD ?? ".", flags.keep);
  const read = (): Record<string, unknown> => (file && existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {});
  return async <Row>(key: string, measure: () => Promise<Row>): Promise<Row> => {
    const row = (read()[key] as Row | undefined) ?? (await measure());
    if (file) writeFileSync(file, JSON.stringify({ ...read(), [key]: row }, null, 2));
    log(`${key}: ${JSON.stringify(row, (_, value) => (typeof value === "number" ? Number(value.toFixed(4)) : value))}`);
    return row;
  };
}

/** The names that `--flag a,b` picks from `known`, or `usual` without that flag. */
export function chosenNames({ flags }: BenchmarkContext, flag: string, known: string[], usual = known): string[] {
  const names = flags[flag]?.split(",") ?? usual;
  const stranger = names.find((name) => !known.includes(name));
  if (stranger !== undefined) throw new InputError(`--${flag} cannot be "${stranger}". Use ${known.join(", ")}.`);
  return names;
}

/** The processor time of `work`, on all threads. Unlike the time on the clock, it hardly depends on other programs. */
export async function withCpuSeconds<Result>(work: () => Promise<Result>): Promise<[Result, number]> {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return [result, (user + system) / 1e6];
}
