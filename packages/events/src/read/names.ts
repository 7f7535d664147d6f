const collator = new Intl.Collator("en", { numeric: true });

/** Numbers by value, and text as a person would sort it: "a2" before "a10". */
export function sortNames(names: string[]): string[] {
  const exactly = (left: string, right: string): number => (left < right ? -1 : Number(left > right));
  const areNumbers = names.every((name) => Number.isFinite(Number(name)));
  return names.toSorted(
    (left, right) => (areNumbers ? +left - +right : collator.compare(left, right)) || exactly(left, right),
  );
}

/** Numbers names in the order in which they first come. Spellings that differ only in Unicode form are one name. */
export class NameIndex {
  readonly names: string[] = [];
  private readonly indices = new Map<string, number>();

  indexOf(name: string): number {
    const known = this.indices.get(name);
    if (known !== undefined) return known;
    // A slice of a string keeps the whole of it alive, which here would be the file.
    const own = Buffer.from(name).toString();
    const normal = own.normalize();
    const index = this.indices.get(normal) ?? this.names.push(normal) - 1;
    this.indices.set(normal, index).set(own, index);
    return index;
  }

  /** The names that were seen: first all of `declared`, in its order, then the rest sorted. */
  ordered(declared: Iterable<string> = []): string[] {
    const first = new Set(Array.from(declared, (name) => name.normalize()));
    return [...first, ...sortNames(this.names.filter((name) => !first.has(name)))];
  }
}

/** What is left of a name without its letter case, its Unicode form, repeated spaces and a final full stop. */
export function plainSpelling(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").replace(/\.$/, "");
}
