import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { DefaultLogger, Runtime, Worker } from "@temporalio/worker";
import { expect, test } from "vitest";
import { workflowBundle } from "./workflow-bundle";

const FIXTURES = join(import.meta.dirname, "fixtures");

Runtime.install({ logger: new DefaultLogger("ERROR") });

/** A scheduled workflow reads the time for which it was due from its id. */
const WORKFLOW_ID = "due-replay-2026-01-01T00:00:00Z";

async function replayErrors(texts: string[]): Promise<(string | undefined)[]> {
  const histories = texts.map((text) => ({ workflowId: WORKFLOW_ID, history: JSON.parse(text) }));
  const errors: (string | undefined)[] = [];
  for await (const { error } of Worker.runReplayHistories({ workflowBundle: await workflowBundle() }, histories)) {
    errors.push(error?.name);
  }
  return errors;
}

test("every recorded history replays, so an upgrade can finish the workflows that are under way", async () => {
  const texts = readdirSync(FIXTURES).map((file) => readFileSync(join(FIXTURES, file), "utf8"));
  expect(texts.length).toBeGreaterThanOrEqual(5);
  expect(await replayErrors(texts)).toEqual(texts.map(() => undefined));
});

test("a history of other steps does not replay", async () => {
  const text = readFileSync(join(FIXTURES, "0.1.0-run.json"), "utf8");
  expect(await replayErrors([text.replace("queueOfRun", "awaitWork")])).toEqual(["DeterminismViolationError"]);
});
