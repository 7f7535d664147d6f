import { mean } from "@aftershock/numerics";
import { markdownTable } from "../benchmark";
import type { TimedFit } from "./fit-command";
import type { Comparison } from "./harness";

export interface Findings {
  machine: string;
  comparisons: Comparison[];
  /** One thread on the AVX2 build, named as in `comparisons`. */
  avx2: { name: string; seconds: number }[];
  fits: TimedFit[];
}

interface Spread {
  geometricMean: number;
  least: number;
}

/** Ratios over the neural models. One is absent where nothing of its kind was run. */
interface Summary {
  epoch: (Spread & { threads: number })[];
  prediction: (Spread & { threads: number })[];
  /** Aftershock's own epoch on one thread, over that on two. */
  secondThread?: Spread;
}

const times = (ratio: number): string => `${ratio.toFixed(1)}×`;
const seconds = (value: number): string => value.toPrecision(value < 1 ? 2 : 3);
const pair = (digits: number, own?: number, peer?: number): string =>
  own === undefined ? "" : `${own.toFixed(digits)} / ${peer?.toFixed(digits)}`;
const ofKind = (all: Comparison[], kind: string): Comparison[] => all.filter(({ name }) => name.endsWith(` ${kind}`));

function spread(ratios: number[]): Spread {
  return { geometricMean: Math.exp(mean(ratios.map(Math.log))), least: Math.min(...ratios) };
}

/** Each task on one thread and on two. */
function byTask(comparisons: Comparison[]): [Comparison, Comparison][] {
  return comparisons.flatMap((one) => {
    const two = comparisons.find(({ name, threads }) => name === one.name && threads === 2);
    return one.threads === 1 && two ? [[one, two] as [Comparison, Comparison]] : [];
  });
}

export function summarise(comparisons: Comparison[]): Summary {
  const [epochs, predictions] = ["epoch", "prediction"].map((kind) => byTask(ofKind(comparisons, kind)));
  const byThreads = (tasks: Comparison[][]): Summary["epoch"] =>
    (tasks[0] ?? []).map(({ threads }, side) => ({ threads, ...spread(tasks.map((task) => task[side].ratio)) }));
  return {
    epoch: byThreads(epochs),
    prediction: byThreads(predictions),
    secondThread: epochs.length > 0 ? spread(epochs.map(([one, two]) => one.seconds / two.seconds)) : undefined,
  };
}

export function report({ machine, comparisons, avx2, fits }: Findings): string {
  const summary = summarise(comparisons);
  const means = (kind: "epoch" | "prediction"): string =>
    `Geometric mean: ${summary[kind].map(({ geometricMean }) => times(geometricMean)).join(" on one thread, ")} on two.`;
  const fitness = ([one]: Comparison[]): string => pair(3, one.logLikelihood, one.peerLogLikelihood);
  const sections = [
    `${machine}. ${[...new Set(comparisons.map(({ peer }) => peer))].join("; ")}. Pairs are Aftershock / the peer.`,
    section("A training epoch on taxi", ofKind(comparisons, "epoch"), means("epoch"), {
      "Test log-likelihood": fitness,
      Weights: ([one]) => pair(0, one.weights, one.peerWeights),
    }),
    section("Next-event prediction on taxi", ofKind(comparisons, "prediction"), means("prediction"), {
      Sequences: ([one]) => String(one.sequences),
      RMSE: ([one]) => pair(3, one.rmse, one.peerRmse),
    }),
    section(
      "Hawkes processes",
      comparisons.filter(({ name }) => name.startsWith("hawkes")),
      "",
      { "Log-likelihood": ([one]) => pair(5, one.logLikelihood, one.peerLogLikelihood) },
    ),
    summary.secondThread &&
      `**The second thread** speeds an epoch up by ${times(summary.secondThread.geometricMean)} in the geometric mean.`,
    (avx2.length > 0 || summary.secondThread) && ownSpeeds(comparisons, avx2),
    fits.length > 0 &&
      `**The whole \`fit\` command on taxi**, with default options\n\n${markdownTable(
        ["Model", "Threads", "Seconds", "Test log-likelihood"],
        fits.map((fit) => [fit.model, fit.threads, seconds(fit.seconds), fit.logLikelihood.toFixed(4)]),
      )}`,
  ];
  return sections.filter(Boolean).join("\n\n");
}

function section(
  title: string,
  comparisons: Comparison[],
  remark: string,
  columns: Record<string, (task: Comparison[]) => string>,
): string {
  const rows = byTask(comparisons).map((task) => [
    task[0].name.replace(/ (epoch|prediction)$/, ""),
    ...task.flatMap((run) => [`${seconds(run.seconds)} / ${seconds(run.peerSeconds)}`, `**${times(run.ratio)}**`]),
    ...Object.values(columns).map((cell) => cell(task)),
    pair(0, task[0].peakMegabytes, task[0].peerPeakMegabytes),
  ]);
  const header = ["", "Seconds, 1 thread", "Ratio", "Seconds, 2 threads", "Ratio", ...Object.keys(columns), "Peak MB"];
  return rows.length === 0 ? "" : `${`**${title}.** ${remark}`.trim()}\n\n${markdownTable(header, rows)}`;
}

function ownSpeeds(comparisons: Comparison[], avx2: Findings["avx2"]): string {
  const tasks = byTask(ofKind(comparisons, "epoch"));
  const names = new Set([...tasks.map(([one]) => one.name), ...avx2.map(({ name }) => name)]);
  const rows = [...names].map((name) => {
    const [one, two] = tasks.find((task) => task[0].name === name) ?? [];
    const narrow = avx2.find((epoch) => epoch.name === name);
    return [
      name,
      one && two ? times(one.seconds / two.seconds) : "",
      narrow ? seconds(narrow.seconds) : "",
      narrow && one ? times(one.peerSeconds / narrow.seconds) : "",
    ];
  });
  return markdownTable(
    ["", "Gain from the second thread", "AVX2 build: seconds, 1 thread", "Its ratio to the peer"],
    rows,
  );
}
