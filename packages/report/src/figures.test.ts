import { parseHTML } from "linkedom";
import { expect, test, vi } from "vitest";
import type { FigureView, Layer } from "./figure-view";
import { tipsOf } from "./plot/tips";
import { renderSvg } from "./svg";
import { sampleFigures } from "./testing/sample-views";

const TORONTO = { zone: "America/Toronto" };
const FIGURES = sampleFigures("History");
const [PERIODS] = FIGURES;

function select(svg: string, selector: string) {
  return [...parseHTML(svg).document.querySelectorAll(selector)];
}

test("bars are as tall as their values, and a day's bar starts at the zone's tick for that day", () => {
  const svg = renderSvg(PERIODS, TORONTO);
  const bars = [...select(svg, '[aria-label="rect"]')[0].children];
  const heights = bars.map((bar) => Number(bar.getAttribute("height")));
  for (const [at, height] of heights.entries()) expect(height / heights[0]).toBeCloseTo((20 + at) / 20, 2);

  const ticks = select(svg, '[aria-label="x-axis tick label"] text');
  const tick = ticks.find(({ textContent }) => /^Jun [2-9]$/.test(textContent ?? ""));
  const day = Number(tick?.textContent?.slice(4));
  const left = Number(/translate\(([\d.]+)/.exec(tick?.getAttribute("transform") ?? "")?.[1]);
  expect(Number(bars[day - 1].getAttribute("x"))).toBeCloseTo(left, 0);
  expect(svg).toContain("Date (America/Toronto)");
});

test("every kind of layer is drawn, in colours that need no page and with no complaint from Plot", () => {
  const warn = vi.spyOn(console, "warn");
  for (const figure of FIGURES) {
    const svg = renderSvg(figure);
    const marks = select(svg, "svg.plot > g").filter(
      (group) => !/axis|grid|text/.test(group.getAttribute("aria-label") ?? ""),
    );
    expect(marks.map(({ children }) => children.length > 0)).toEqual(figure.layers.map(() => true));
    expect(svg).not.toMatch(/var\(|undefined|NaN|currentColor/);
  }
  expect(warn).not.toHaveBeenCalled();
});

test("a figure with no points, one point or only zeros can be drawn", () => {
  for (const points of [[], [{ x: "2024-01-01T00:00:00Z", y: 2 }], [1, 2].map((x) => ({ x, y: 0 }))]) {
    const layers = (["bars", "line", "points"] as const).map((type): Layer => ({ type, points }));
    const figure: FigureView = { ...PERIODS, layers };
    expect(renderSvg(figure)).not.toMatch(/NaN|Infinity/);
  }
});

test("only a layer that reaches beyond the domain is cut off", () => {
  const layers = [5, 50].map((y): Layer => ({ type: "points", points: [{ x: 1, y }] }));
  const svg = renderSvg({ ...PERIODS, y: { domain: [0, 5] }, layers });
  expect(select(svg, "[clip-path] circle")).toHaveLength(1);
  expect(select(svg, "svg.plot circle")).toHaveLength(2);
});

test("a tooltip gives every layer's value for its period", () => {
  expect(tipsOf(PERIODS, TORONTO)[0].lines).toEqual([
    "2024-06-10 to 2024-06-11",
    "Mean: 30",
    "50%: 24 to 35",
    "90%: 15 to 45",
  ]);
});
