import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Random } from "@aftershock/base";
import { productPath } from "@aftershock/base/installation";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";

const DAYS = 1095;
const COMMANDS = [
  { name: "forecast", events: 25_000, flags: ["--horizon", "7d", "--by", "day"] },
  { name: "forecast", events: 100_000, flags: ["--horizon", "7d", "--by", "day"] },
  { name: "forecast", events: 1_000_000, flags: ["--horizon", "7d", "--by", "day"] },
  { name: "backtest", events: 25_000, flags: ["--horizon", "7d", "--origins", "40"] },
  { name: "fit", events: 100_000, flags: ["--model", "calendar-hawkes"] },
  { name: "fit", events: 1_000_000, flags: ["--model", "calendar-hawkes"] },
];
/** Loaded before the command, to report its CPU time as it exits. */
const REPORT_CPU =
  'data:text/javascript,process.on("exit",()=>console.error("cpu",JSON.stringify(process.cpuUsage())))';

/** Times whole commands, from start to exit, on three years of generated orders in London. */
export async function run({ log }: BenchmarkContext): Promise<BenchmarkResult> {
  const folder = mkdtempSync(join(tmpdir(), "aftershock-forecast-"));
  const file = join(folder, "orders.csv");
  const results = [];
  try {
    for (const { name, events, flags } of COMMANDS) {
      writeFileSync(file, ordersCsv(events));
      const command = [productPath("dist/main.js"), name, file, "--timezone", "Europe/London", "--json", ...flags];
      const started = performance.now();
      const { status, stderr } = spawnSync(process.execPath, ["--import", REPORT_CPU, ...command], {
        cwd: folder,
        encoding: "utf8",
        maxBuffer: 1 << 28,
      });
      if (status !== 0) throw new Error(stderr);
      const seconds = (performance.now() - started) / 1000;
      const { user, system } = JSON.parse(/^cpu (.*)$/m.exec(stderr)?.[1] ?? "{}");
      results.push({ command: [name, ...flags].join(" "), events, seconds, cpuSeconds: (user + system) / 1e6 });
      log(`${name}, ${events} events: ${seconds.toFixed(1)} s`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  const table = markdownTable(
    ["Command", "Events", "Seconds", "CPU seconds"],
    results.map(({ command, events, seconds, cpuSeconds }) => [
      `\`${command}\``,
      events.toLocaleString("en-US"),
      seconds.toFixed(1),
      cpuSeconds.toFixed(1),
    ]),
  );
  return {
    json: { results },
    markdown: `${table}\n\nMeasured on ${cpus()[0].model.trim()}, Node ${process.versions.node}.`,
  };
}

/** Busier by day, on weekdays and in winter, with three marks. */
function ordersCsv(events: number): string {
  const random = new Random(events);
  const days: number[] = [];
  while (days.length < events) {
    const time = DAYS * random.uniform();
    const chance = Math.sin(Math.PI * time) ** 2 * (time % 7 < 5 ? 1 : 0.3) * (0.8 + 0.2 * Math.cos(time / 58.1));
    if (random.uniform() < chance) days.push(time);
  }
  const start = Date.parse("2021-01-04");
  const rows = days
    .sort((a, b) => a - b)
    .map((time) => `${new Date(start + time * 86_400_000).toISOString()},kind ${random.integer(3)}`);
  return `time,mark\n${rows.join("\n")}\n`;
}
