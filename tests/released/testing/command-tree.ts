import type { Command, Option } from "commander";

export interface CommandUsage {
  /** Such as `<data>`, `[model]` and `<words...>`. */
  arguments: string[];
  /** Each spelling of a flag with the values that it takes: `--seed <>`, `-o <>`, `--to <csv|parquet>`, `--json`. */
  flags: string[];
  /** The flags that must be given. */
  required: string[];
}

/** The usage of every command, by its words. */
export function usagesOf(command: Command, words: string[] = []): Record<string, CommandUsage> {
  const usage = {
    arguments: command.registeredArguments.map((argument) => {
      const name = argument.name() + (argument.variadic ? "..." : "");
      return argument.required ? `<${name}>` : `[${name}]`;
    }),
    flags: command.options.flatMap(spellingsOf),
    required: command.options.filter(isRequired).map(({ long }) => String(long)),
  };
  const below = command.commands.map((each) => usagesOf(each, [...words, each.name()]));
  return Object.assign({ [words.join(" ")]: usage }, ...below);
}

/** What would make a command line that suited `released` unusable now. */
export function usageBreaks(released: CommandUsage, now: CommandUsage | undefined): string[] {
  if (!now) return ["the command is gone"];
  const breaks = [
    ...released.flags.filter((flag) => !now.flags.some((each) => accepts(each, flag))).map((flag) => `lost ${flag}`),
    ...now.required.filter((flag) => !released.required.includes(flag)).map((flag) => `now requires ${flag}`),
  ];
  if (fewestArguments(now) > fewestArguments(released) || mostArguments(now) < mostArguments(released)) {
    breaks.push(`took ${released.arguments.join(" ")}, and takes ${now.arguments.join(" ")}`);
  }
  return breaks;
}

function isRequired(option: Option): boolean {
  return option.mandatory && option.defaultValue === undefined;
}

function spellingsOf(option: Option): string[] {
  const values = (option.argChoices ?? []).join("|") + (option.variadic ? "..." : "");
  const value = option.required ? ` <${values}>` : option.optional ? ` [${values}]` : "";
  return [option.short, option.long].flatMap((name) => (name ? [name + value] : []));
}

function accepts(now: string, released: string): boolean {
  const current = parseFlag(now);
  const earlier = parseFlag(released);
  const takesValue = current.bracket === earlier.bracket || (current.bracket === "[" && earlier.bracket === "<");
  const takesChoices =
    current.choices.length === 0 ||
    (earlier.choices.length > 0 && earlier.choices.every((choice) => current.choices.includes(choice)));
  return current.name === earlier.name && takesValue && takesChoices && current.isVariadic === earlier.isVariadic;
}

function parseFlag(flag: string): { name: string; bracket?: string; choices: string[]; isVariadic: boolean } {
  const [name, value = ""] = flag.split(" ");
  const choices = value.slice(1, -1).replace("...", "").split("|").filter(Boolean);
  return { name, bracket: value[0], choices, isVariadic: value.includes("...") };
}

function fewestArguments(usage: CommandUsage): number {
  return usage.arguments.filter((argument) => argument.startsWith("<")).length;
}

function mostArguments(usage: CommandUsage): number {
  return usage.arguments.some((argument) => argument.includes("...")) ? Infinity : usage.arguments.length;
}
