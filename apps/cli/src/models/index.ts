import type { Command } from "commander";
import { withOutput } from "../output";

export function register(program: Command): void {
  const command = program
    .command("models")
    .description("list the models and objectives, or the options of one model")
    .argument("[model]", "the name of a model, or a model file");
  withOutput(command, "models", "models hhp").action(async (name, flags) =>
    (await import("./models")).run(name, flags),
  );
}
