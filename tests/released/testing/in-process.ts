import { Readable } from "node:stream";
import { vi } from "vitest";
import { createProgram } from "../../../apps/cli/src/program";

/** What `aftershock ARGS` prints. It runs in this process, since starting one takes longer than most commands. */
export async function runInProcess(args: string[], input?: string): Promise<string> {
  let text = "";
  const spies = [
    vi.spyOn(process.stdout, "write").mockImplementation((chunk) => {
      text += Buffer.from(chunk).toString();
      return true;
    }),
    vi.spyOn(process.stderr, "write").mockReturnValue(true),
    vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from(input ? [input] : []) as never),
  ];
  try {
    await createProgram().parseAsync(args, { from: "user" });
    return text;
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
