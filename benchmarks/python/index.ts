import { execFileSync } from "node:child_process";
import { productPath } from "@aftershock/base/installation";
import { pythonWithClient } from "../../tests/clients/python-environment";
import { type BenchmarkResult, markdownTable } from "../benchmark";

interface Row {
  model: string;
  events: number;
  median: number;
  slowest: number;
}

/** A prediction from the installed Python package, from frame to frame. */
export async function run(): Promise<BenchmarkResult> {
  const script = productPath("benchmarks/python/predict_side.py");
  const printed = execFileSync(await pythonWithClient(), [script, productPath("examples/data/earthquakes.csv")]);
  const rows: Row[] = JSON.parse(printed.toString());
  const markdown = markdownTable(
    ["Model", "Events in the history", "Median, ms", "Slowest, ms"],
    rows.map((row) => [
      `\`${row.model}\``,
      row.events.toLocaleString("en-US"),
      row.median.toFixed(0),
      row.slowest.toFixed(0),
    ]),
  );
  return { json: { rows }, markdown };
}
