import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { productPath } from "@aftershock/base/installation";
import type { EventData } from "@aftershock/events";
import type { Study } from "@aftershock/inference";
import { study } from "@aftershock/runner/study";
import type { BenchmarkContext } from "./benchmark";

/** Runs a plan of examples/studies. The flag `--checkpoint DIR` keeps each fit. */
export function exampleStudy(context: BenchmarkContext, plan: string, data: Record<string, EventData>): Promise<Study> {
  const { checkpoint } = context.flags;
  return study(data, JSON.parse(readFileSync(productPath("examples/studies", plan), "utf8")), {
    checkpoint: checkpoint && resolve(process.env.INIT_CWD ?? ".", checkpoint),
    onProgress: (done, total) => context.log(`${done} of ${total} fits`),
  });
}
