import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { expect, it } from "vitest";
import { fit } from "../fitting/fit";
import { forecast } from "../forecasting/forecast";

const URGENT_SPEED = 5;

/** An urgent case's events come five times as fast, which only its first row says. A large event is followed by "review". */
function tickets(): EventLog {
  const random = new Random(7);
  const sequences = Array.from({ length: 240 }, (_, id) => {
    const isUrgent = id % 2 === 0;
    const [times, sizes] = [new Float64Array(5), new Float64Array(5).map(() => Math.exp(2 * random.normal()))];
    for (let event = 1; event < 5; event++)
      times[event] = times[event - 1] + random.exponential() / (isUrgent ? URGENT_SPEED : 1);
    const marks = Int32Array.from(times, (_, event) => Number(sizes[event - 1] > 1));
    const priorities = Array.from(times, (_, event) => (event > 0 ? "" : isUrgent ? "urgent" : "low"));
    const attributes = [
      { name: "priority", values: priorities },
      { name: "size", values: sizes },
    ];
    return { id: String(id), times, marks, attributes };
  });
  return { sequences, marks: ["reply", "review"], clock: { kind: "number" } };
}

it("lets a network learn the next gap and mark from attributes, and keep a case's own in a forecast", async () => {
  const log = tickets();
  const plain = { ...log, sequences: log.sequences.map(({ attributes: _, ...sequence }) => sequence) };
  const request = { model: "marked-lnm", options: { epochs: 6 } };
  const [{ model, summary }, blind] = [await fit(log, request), await fit(plain, request)];
  // The mark alone is worth log 2.
  expect(summary.metrics.test?.logLikelihood).toBeGreaterThan((blind.summary.metrics.test?.logLikelihood ?? 0) + 0.5);
  expect(summary.metrics.test?.accuracy).toBeGreaterThan(0.9);

  const { forecasts, notes } = await forecast(model, log, { horizon: 3, samples: 100, sequences: ["0", "1"] });
  const [urgent, low] = forecasts;
  expect(urgent.count.mean / low.count.mean).toBeGreaterThan(0.6 * URGENT_SPEED);
  // Future events take sizes as training events had them, so half are followed by a review.
  expect(Math.abs(urgent.marks[1].count.mean / urgent.count.mean - 0.5)).toBeLessThan(0.1);
  expect(notes).toContainEqual(expect.stringMatching(/keeps the attributes of its case/));
  for (const each of [model, blind.model]) each.process.dispose();
});
