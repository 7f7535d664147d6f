import { type FigureView, type Layer, note, shortText, type TableView, type View } from "@aftershock/report";
import type { DenoiseResult } from "./schema";

export function denoiseViews(result: DenoiseResult): View[] {
  const { sequence, sampler, steps } = result;
  return [
    note(`The next event of sequence "${shortText(sequence)}", drawn in ${steps} steps of the ${sampler} sampler.`),
    stepsTable(result),
    coAttentionFigure(result),
  ];
}

function stepsTable({ frames, timeUnit }: DenoiseResult): TableView {
  return {
    kind: "table",
    id: "steps",
    title: "From noise to events",
    description: "The JSON has each step's samples.",
    columns: [
      { key: "step", heading: "Step", type: "count" },
      { key: "noise", heading: "Noise", type: "percent" },
      { key: "median_wait", heading: "Median wait", type: "duration", unit: timeUnit },
      { key: "time_on_time", heading: "Time on time", type: "percent" },
      { key: "space_on_space", heading: "Space on space", type: "percent" },
    ],
    rows: frames.map(({ step, noise, waits, timeOnTime, spaceOnSpace }) => ({
      step,
      noise,
      median_wait: waits.toSorted((a, b) => a - b)[Math.floor(waits.length / 2)],
      time_on_time: timeOnTime,
      space_on_space: spaceOnSpace,
    })),
  };
}

/** With `shownStep`, a line marks that step. */
export function coAttentionFigure(
  { frames, steps }: Pick<DenoiseResult, "frames" | "steps">,
  shownStep?: number,
): FigureView {
  const restOf = (weight: "timeOnTime" | "spaceOnSpace") =>
    frames.map((frame) => ({ x: steps - frame.step, y: 1 - frame[weight] }));
  const layers: Layer[] = [
    { type: "line", label: "The wait, on space", points: restOf("timeOnTime") },
    { type: "line", label: "The position, on time", color: 2, points: restOf("spaceOnSpace") },
  ];
  if (shownStep !== undefined) {
    layers.unshift({ type: "rules", axis: "x", at: [steps - shownStep], color: "reference", dashed: true });
  }
  return {
    kind: "figure",
    id: "co-attention",
    title: "Co-attention",
    description: "How much each prediction draws on the other's branch. The ablation holds both at 0.",
    alt: "The weight of the space branch in the wait, and of the time branch in the position, at each step",
    x: { label: "Denoising step", domain: [0, steps] },
    y: { label: "Weight", domain: [0, 1] },
    layers,
  };
}
