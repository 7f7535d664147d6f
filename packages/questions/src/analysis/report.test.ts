import { simulateRegimes } from "@aftershock/changepoints";
import { renderPhrase } from "@aftershock/report";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { analyze } from "./analyze";
import { analysisFindings } from "./findings";
import { renderReport } from "./report";

const HOSTILE = '<script>alert("x")</script> & =1+1';

test("a report finds the change, forecasts from the rate since then, and keeps users' text as text", async () => {
  const regimes = [
    { until: 500, baselines: [1.5, 0.5] },
    { until: 1000, baselines: [0.15, 0.05] },
  ];
  const log = { ...simulateRegimes(regimes, 1), marks: [HOSTILE, "plain"] };
  const analysis = await analyze({ log }, { model: "poisson", horizon: 50 });
  const findings = analysisFindings(analysis)
    .map((finding) => renderPhrase(finding))
    .join("\n");
  expect(findings).toMatch(/1 change at a false-alarm rate of 5%\. At it, (49[89]|50[01])/);
  // The rate is 0.2 since the change, and was 2 before it.
  expect(Number(/expect about ([\d.]+) events/.exec(findings)?.[1])).toSatisfy((count) => count > 7 && count < 14);

  const { document } = parseHTML(renderReport(analysis, HOSTILE));
  const texts = (selector: string) => [...document.querySelectorAll(selector)].map((element) => element.textContent);
  expect(texts("script")).toEqual([]);
  expect(texts("h1")).toEqual([HOSTILE]);
  expect(texts("td")).toContain(HOSTILE);
  expect(texts("h2").slice(0, 5)).toEqual(["Data", "Model", "Fit check", "Change points", "Forecast"]);
  expect(texts("[role=img] > svg")).toHaveLength(6);
});

test("what the data do not allow is left out, with the reason", async () => {
  const sequence = { id: "0", times: Float64Array.of(0, 1, 3), marks: new Int32Array(3) };
  const analysis = await analyze(
    { log: { sequences: [sequence], marks: ["event"], clock: { kind: "number" } } },
    { model: "poisson" },
  );
  expect(analysis.changes).toBeNull();
  expect(renderReport(analysis, "Three events")).toContain("The search for changes is left out.");
});

test("the rates of dated sequences are those of them all together", async () => {
  const regimes = [
    { until: 100, baselines: [2] },
    { until: 200, baselines: [8] },
  ];
  const [{ times }] = simulateRegimes(regimes, 1).sequences;
  const sequences = Array.from({ length: 5 }, (_, index) => {
    const own = times.filter((_, event) => event % 5 === index);
    return { id: String(index), times: own, marks: new Int32Array(own.length) };
  });
  const log = { sequences, marks: ["event"], clock: { kind: "date", unit: "day" } as const };
  const findings = analysisFindings(await analyze({ log }, { model: "poisson", horizon: 1 })).map((each) =>
    renderPhrase(each),
  );
  const [, before, after] = /from ([\d.]+) to ([\d.]+) events per day\./.exec(findings.join("\n")) ?? [];
  expect([Number(before), Number(after)]).toEqual([expect.closeTo(2, 0), expect.closeTo(8, -0.2)]);
});
