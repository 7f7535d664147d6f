import "@aftershock/questions/built-ins";
import { serveTasks } from "@aftershock/runner";
import { openStore } from "@aftershock/store";
import { expectedError } from "../graphql/errors";
import type { Refusal } from "./refusal";
import { runTask, type TaskName } from "./tasks";
import { Workspace } from "./workspace";

const store = openStore(process.env.DATABASE_URL ?? "", { connections: 3 });
let workspace: Workspace | undefined;

serveTasks(({ name, input }: { name: TaskName; input: never }, { folder }) => {
  workspace ??= new Workspace(store, folder);
  return runTask(name, input, workspace);
}, refusalOf);

function refusalOf(error: unknown): Refusal | undefined {
  const expected = expectedError(error);
  return expected && { code: expected.code, message: expected.message, field: expected.field };
}
