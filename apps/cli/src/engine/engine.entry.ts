// The child process of the Python package. It reads a request a line, and writes a message a line: any number of
// `progress` and `warning`, and then `value` or `error`.
import { createInterface } from "node:readline";
import { loadPlugins } from "@aftershock/questions/plugins/load";
import { setAudience } from "../audience";
import { isBadInput } from "../bad-input";
import { type EngineRequest, respond } from "./requests";

const PROGRESS_MILLISECONDS = 100;

const write = process.stdout.write.bind(process.stdout);
// What a plug-in prints must not come between the messages.
process.stdout.write = process.stderr.write.bind(process.stderr);

function send(message: object): void {
  write(`${JSON.stringify(message)}\n`);
  // The parent has gone. A computation holds the event loop, so the stream's own error would come only after it.
  if (process.stdout.errored) process.exit(0);
}

for await (const line of createInterface({ input: process.stdin })) {
  let shown = performance.now();
  let reading: object | undefined;
  setAudience({
    onWarning: (warning) => send({ warning }),
    onProgress: (label, done, total, detail) => {
      if (performance.now() - shown < PROGRESS_MILLISECONDS) return;
      shown = performance.now();
      send({ progress: { label, done, total, detail } });
    },
    onRead: ({ header, columns, options }) => {
      reading = { header, columns, options };
    },
  });
  try {
    const request: EngineRequest = JSON.parse(line);
    if (request.kind === "start") await loadPlugins(request.plugins);
    send({ value: await respond(request), reading });
  } catch (error) {
    const failure = error instanceof Error ? error : new Error(String(error));
    send({ error: { message: failure.message, isInput: isBadInput(failure), stack: failure.stack } });
  }
}
process.exit(0);
