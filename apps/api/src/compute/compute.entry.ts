import "@aftershock/questions/built-ins";
import { rmSync } from "node:fs";
import { openStore } from "@aftershock/store";
import { expectedError } from "../graphql/errors";
import type { Reply } from "./process-pool";
import { runTask, type TaskName } from "./tasks";
import { Workspace } from "./workspace";

const folder = process.argv[2];
const workspace = new Workspace(openStore(process.env.DATABASE_URL ?? "", { connections: 3 }), folder);

process.on("disconnect", () => {
  rmSync(folder, { recursive: true, force: true });
  process.exit();
});
// Ctrl-C reaches the whole process group, and the server ends this process in its own time.
process.on("SIGINT", () => {});
process.on("message", async ({ name, input }: { name: TaskName; input: never }) => {
  process.send?.(await runTask(name, input, workspace).then((result): Reply => ({ result }), failure));
});

function failure(error: unknown): Reply {
  const expected = expectedError(error);
  if (expected) return { refusal: { code: expected.code, message: expected.message, field: expected.field } };
  return { fault: (error instanceof Error && error.stack) || String(error) };
}
