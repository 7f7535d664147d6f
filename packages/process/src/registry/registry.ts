import { InputError, suggest } from "@aftershock/base";

export const PLUGIN_ADVICE =
  "If it comes from a plug-in, load that with --plugin or AFTERSHOCK_PLUGINS, on a server and on each of its workers too.";

/** Definitions of one kind by name, in the order in which they were added. */
export class Registry<Definition extends { name: string }> {
  private readonly byName = new Map<string, Definition>();
  private readonly unlisted = new Set<Definition>();

  /** `kind` and `plural` word the errors, and `advice` ends that of an unknown name. */
  constructor(
    private readonly words: { kind: string; plural: string; advice?: string },
    first: readonly Definition[] = [],
  ) {
    for (const definition of first) this.add(definition);
  }

  /** Adding the same object again does nothing. Throws an `InputError` if another one has its name. */
  add(definition: Definition): void {
    const { name } = definition;
    const earlier = this.byName.get(name);
    if (earlier && earlier !== definition) {
      throw new InputError(`The ${this.words.kind} "${name}" exists already. Give the new one another name.`);
    }
    this.byName.set(name, definition);
  }

  /** Adds one that can be found by its name, but that no list offers. */
  addUnlisted(definition: Definition): void {
    this.add(definition);
    this.unlisted.add(definition);
  }

  remove(name: string): void {
    this.byName.delete(name);
  }

  all(): Definition[] {
    return [...this.byName.values()].filter((definition) => !this.unlisted.has(definition));
  }

  get(name: string): Definition | undefined {
    return this.byName.get(name);
  }

  /** Throws an `InputError` that lists the names if none is this one. */
  find(name: string): Definition {
    const definition = this.byName.get(name);
    if (definition) return definition;
    const { kind, plural, advice } = this.words;
    const names = this.all().map((known) => known.name);
    if (names.length === 0) throw new Error(`No ${plural} are registered. Import "@aftershock/questions/built-ins".`);
    const message = `There is no ${kind} "${name}". ${suggest(name, names)}The ${plural} are ${names.join(", ")}.`;
    throw new InputError(advice ? `${message} ${advice}` : message);
  }
}
