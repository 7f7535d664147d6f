import { join } from "node:path";
import ts from "typescript";

/** Whether the library gives values of a type to a program, or takes them from it. */
type Direction = "gives" | "takes";

/** Types that programs write out, though the library also returns them. Any other returned type may gain fields. */
const WRITTEN_BY_PROGRAMS = /(Request|Options|Input)$|^(EventLog|EventSequence|Clock|DataSplits)$/;
const BUILT_IN = /node_modules\/(typescript|@types\/node)\//;
const MOST_DEPTH = 9;

/**
 * A module that compiles only while `specifier` keeps the types of a release: it imports every type by name, and spells
 * out each function and each type that the functions reach. Public types refer to each other by their current names, so
 * that an addition to one does not fail the others.
 */
export function typeChecksOf(release: string, entry: string, specifier: string, exported: string[]): string {
  const file = join(release, "dist/types/library", `${entry}.d.ts`);
  const program = ts.createProgram([file], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: ["node"],
  });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file) as ts.SourceFile) as ts.Symbol;
  const moduleType = checker.getTypeOfSymbol(module);
  const types = checker.getExportsOfModule(module).flatMap((each) => {
    const symbol = each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each;
    return symbol.flags & ts.SymbolFlags.Type ? [{ name: each.name, symbol }] : [];
  });
  const printer = new TypePrinter(checker, types);
  // `export type *` also lists the packages' inner functions, which a program cannot call.
  const callable = moduleType.getProperties().filter(({ name }) => exported.includes(name));
  const values = callable.map((value) => {
    return `export type ${value.name}Value = Gives<typeof now.${value.name}, ${printer.print(checker.getTypeOfSymbol(value), "gives")}>;`;
  });
  return [
    `import type * as now from "${specifier}";`,
    'import type { Gives, Has, Takes } from "../../testing/type-checks";',
    `export type { ${types.map(({ name }) => name).join(", ")} } from "${specifier}";`,
    ...values,
    ...printer.checksOfReachedTypes(),
    "",
  ].join("\n");
}

/** A type's public fields, without those that an error inherits from the language or from Node. */
function publicFields(type: ts.Type): ts.Symbol[] {
  return type.getProperties().filter(({ name, valueDeclaration }) => {
    if (/^(#|__|prototype$)/.test(name)) return false;
    if (!valueDeclaration) return true;
    const isHidden = ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
    return !isHidden && !BUILT_IN.test(valueDeclaration.getSourceFile().fileName);
  });
}

class TypePrinter {
  private readonly names = new Map<ts.Type, string>();
  private readonly reached = { gives: new Set<ts.Type>(), takes: new Set<ts.Type>() };

  constructor(
    private readonly checker: ts.TypeChecker,
    exported: { name: string; symbol: ts.Symbol }[],
  ) {
    for (const { name, symbol } of exported) {
      const declaration = symbol.declarations?.[0] as ts.InterfaceDeclaration;
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      const isCompound = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.UnionOrIntersection);
      if (isCompound && !declaration.typeParameters) this.names.set(type, name);
    }
  }

  checksOfReachedTypes(): string[] {
    const checks: string[] = [];
    // A set's iterator also visits what is added meanwhile.
    for (const type of this.reached.gives) {
      const name = this.names.get(type);
      checks.push(`export type ${name}Given = Gives<now.${name}, ${this.spellOut(type, "gives", 0)}>;`);
    }
    for (const type of this.reached.takes) {
      const name = this.names.get(type) ?? "";
      const isMadeByLibrary = this.reached.gives.has(type) || type.isClass();
      if (isMadeByLibrary && !WRITTEN_BY_PROGRAMS.test(name)) continue;
      checks.push(`export type ${name}Taken = Takes<now.${name}, ${this.spellOut(type, "takes", 0)}>;`);
    }
    for (const type of new Set([...this.reached.gives, ...this.reached.takes])) {
      const optional = type.isUnion() ? [] : publicFields(type).filter(({ flags }) => flags & ts.SymbolFlags.Optional);
      const name = this.names.get(type);
      const fields = optional.map((field) => JSON.stringify(field.name)).join(" | ");
      if (fields) checks.push(`export type ${name}Fields = Has<now.${name}, ${fields}>;`);
    }
    return checks;
  }

  print(type: ts.Type, direction: Direction, depth = 0): string {
    const name = this.names.get(type);
    if (!name) return this.spellOut(type, direction, depth);
    this.reached[direction].add(type);
    return `now.${name}`;
  }

  private spellOut(type: ts.Type, direction: Direction, depth: number): string {
    const { checker } = this;
    const inner = (each: ts.Type): string => this.print(each, direction, depth + 1);
    if (depth > MOST_DEPTH) return "any";
    // A later release may give new values of an enumeration.
    if (type.isStringLiteral() && direction === "gives") return "string";
    if (type.isUnion())
      return `(${[...new Set(type.types.map(inner))].join(" | ").replace("false | true", "boolean")})`;
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) {
      return type.flags & ts.TypeFlags.Instantiable ? "any" : checker.typeToString(type);
    }
    const items = checker.getTypeArguments(type as ts.TypeReference) ?? [];
    if (checker.isTupleType(type)) {
      return `${(type as ts.TupleTypeReference).target.readonly ? "readonly " : ""}[${items.map(inner).join(", ")}]`;
    }
    const source = type.symbol?.declarations?.[0]?.getSourceFile().fileName ?? "";
    if (source.includes("node_modules") && type.isClassOrInterface()) return this.builtIn(type, source, []);
    if (source.includes("node_modules") && (type as ts.TypeReference).target?.isClassOrInterface()) {
      const count = (type as ts.TypeReference).target.typeParameters?.length;
      return this.builtIn(type, source, items.slice(0, count).map(inner));
    }
    return `{ ${this.membersOf(type, direction, depth).join("; ")} }`;
  }

  /** A type of the language or of Node keeps its name. One of another library is not this product's promise. */
  private builtIn(type: ts.Type, source: string, items: string[]): string {
    if (!BUILT_IN.test(source)) return "any";
    return type.symbol.name + (items.length > 0 ? `<${items.join(", ")}>` : "");
  }

  private membersOf(type: ts.Type, direction: Direction, depth: number): string[] {
    const { checker } = this;
    const fields = publicFields(type).map((field) => {
      const name = /^\w+$/.test(field.name) ? field.name : JSON.stringify(field.name);
      const mark = field.flags & ts.SymbolFlags.Optional ? "?" : "";
      return `${name}${mark}: ${this.print(checker.getTypeOfSymbol(field), direction, depth + 1)}`;
    });
    const indexes = checker.getIndexInfosOfType(type).map((index) => {
      return `[key: ${checker.typeToString(index.keyType)}]: ${this.print(index.type, direction, depth + 1)}`;
    });
    return [
      ...fields,
      ...indexes,
      ...type.getCallSignatures().map((signature) => this.signature(signature, direction, depth)),
      ...type.getConstructSignatures().map((signature) => `new ${this.signature(signature, direction, depth)}`),
    ];
  }

  private signature(signature: ts.Signature, direction: Direction, depth: number): string {
    if (signature.typeParameters) return "(...args: any[]): any";
    const opposite = direction === "gives" ? "takes" : "gives";
    const parameters = signature.parameters.map((parameter) => {
      const declaration = parameter.valueDeclaration as ts.ParameterDeclaration;
      const name = `${declaration.dotDotDotToken ? "..." : ""}${parameter.name}${declaration.questionToken ? "?" : ""}`;
      return `${name}: ${this.print(this.checker.getTypeOfSymbol(parameter), opposite, depth + 1)}`;
    });
    return `(${parameters.join(", ")}): ${this.print(signature.getReturnType(), direction, depth + 1)}`;
  }
}
