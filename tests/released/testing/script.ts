import { join } from "node:path";

/** A command of a script. Its words are parted by spaces. */
export interface Step {
  /** `@name` is a file in the script's folder, and `{name.field}` a value that an earlier step printed. */
  command: string;
  /** The name under which later steps read what it printed. */
  as?: string;
  /** The fields whose values must stay as they were, besides `ALWAYS_HELD`. */
  held?: string[];
  /** Its standard input. */
  input?: string;
}

/** Runs `aftershock ARGS`, and returns its standard output. */
export type RunCommand = (args: string[], input?: string) => Promise<string>;

export const ALWAYS_HELD: string[] = ["sequence", "unit", "role", "email", "isAdmin"];

export function step(command: string, held = "", more: Pick<Step, "as" | "input"> = {}): Step {
  return { command, held: held.split(" ").filter(Boolean), ...more };
}

/** Runs steps with `--json`, and remembers what they print for those that follow. */
export class Script {
  constructor(
    private readonly runCommand: RunCommand,
    private readonly folder: string,
    private readonly printed: Record<string, unknown> = {},
  ) {}

  async run({ command, as, input }: Step): Promise<unknown> {
    const args = command
      .split(" ")
      .map((word) => (word[0] === "@" ? join(this.folder, word.slice(1)) : this.fill(word)));
    const result = JSON.parse(await this.runCommand([...args, "--json"], input && this.fill(input)));
    if (as) this.printed[as] = result;
    return result;
  }

  fill(text: string): string {
    return text.replace(/\{(\w+(?:\.\w+)+)\}/g, (_, path: string) => {
      const value = path.split(".").reduce<unknown>((parent, name) => Object(parent)[name], this.printed);
      if (value === undefined) throw new Error(`No earlier command printed ${path}.`);
      return String(value);
    });
  }
}
