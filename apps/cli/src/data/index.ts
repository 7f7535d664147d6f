import type { Command } from "commander";
import { registerConvert } from "./convert";
import { registerInspect } from "./inspect";

export function register(program: Command): void {
  registerInspect(program);
  registerConvert(program);
}
