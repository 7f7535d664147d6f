import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { Cycle } from "../hawkes/cycle";
import type { KernelName } from "../hawkes/kernel";
import { HawkesLayout, type HawkesModel } from "../hawkes/layout";

/** A stable three-mark process with arbitrary parameters. */
export function randomHawkes(kernel: KernelName, cycle = new Cycle()): HawkesModel {
  const random = new Random(1);
  const layout = new HawkesLayout(kernel, 3, kernel === "sum-of-exponentials" ? 2 : 1, cycle);
  const point = new Float64Array(layout.size).map((_, index) =>
    index < layout.shapeStart ? 0.03 + 0.15 * random.uniform() : 0.2 + 0.5 * random.uniform(),
  );
  return { layout, point };
}

/** Three marks under every scoring convention: a window, none, history before a window, and no events at all. */
export function mixedLog(): EventLog {
  const random = new Random(2);
  const events = (count: number) => ({
    times: Float64Array.from({ length: count }, () => 30 * random.uniform()).sort(),
    marks: Int32Array.from({ length: count }, () => random.integer(3)),
  });
  const later = events(40);
  return {
    marks: ["a", "b", "c"],
    clock: { kind: "number" },
    sequences: [
      { id: "window", ...events(30), window: { start: -1, end: 32 } },
      { id: "open", ...events(25) },
      { id: "later", ...later, history: 15, window: { start: (later.times[14] + later.times[15]) / 2, end: 31 } },
      { id: "empty", ...events(0), window: { start: 0, end: 3 } },
    ],
  };
}
