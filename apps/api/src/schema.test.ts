import { readFileSync } from "node:fs";
import { productPath } from "@aftershock/base/installation";
import {
  buildSchema,
  findBreakingChanges,
  findDangerousChanges,
  type GraphQLField,
  type GraphQLSchema,
  isEnumType,
  isObjectType,
  printSchema,
} from "graphql";
import { describe, expect, it } from "vitest";
import { guardSchema } from "./graphql/access";
import { schema } from "./schema";

const committed = readFileSync(productPath("schema.graphql"), "utf8");
const released = readFileSync(productPath("apps/api/fixtures/released-schema.graphql"), "utf8");

/** What would make an operation that worked on `before` fail on `after`, or mean something else. */
function breakages(before: GraphQLSchema, after: GraphQLSchema): string[] {
  const newDefaults = findDangerousChanges(before, after).filter(({ type }) => type === "ARG_DEFAULT_VALUE_CHANGE");
  return [...findBreakingChanges(before, after), ...newDefaults].map(({ description }) => description);
}

describe("the schema", () => {
  it("is the committed one: if not, run `npm run schema`", () => {
    expect(`${printSchema(schema)}\n`).toBe(committed);
  });

  it("breaks nothing of the released one", () => {
    expect(breakages(buildSchema(released), buildSchema(printSchema(schema)))).toEqual([]);
  });

  it.each([
    ["a field that may now be null", "  hasNextPage: Boolean!", "  hasNextPage: Boolean"],
    ["a renamed field", "  totalCount: Int!", "  total: Int!"],
    ["a new default", "first: Int = 50", "first: Int = 5"],
  ])("would be broken by %s", (_, text, changed) => {
    expect(breakages(buildSchema(released), buildSchema(released.replace(text, changed)))).toHaveLength(1);
  });

  it("describes every type, field, argument and value", () => {
    const parts = Object.values(schema.getTypeMap())
      .filter(({ name }) => !name.startsWith("__"))
      .flatMap((type) => {
        const members = isEnumType(type)
          ? type.getValues()
          : "getFields" in type
            ? Object.values(type.getFields())
            : [];
        const args = isObjectType(type) ? Object.values(type.getFields()).flatMap((field) => field.args) : [];
        return [type, ...members, ...args].map(({ name, description }) => ({
          name: `${type.name}: ${name}`,
          description,
        }));
      });
    expect(parts.filter(({ description }) => !description)).toEqual([]);
  });

  it("pages every list of things at the root, and gives a key to every mutation that starts work", () => {
    const lacking = (fields: GraphQLField<unknown, unknown>[], argument: string): string[] =>
      fields.filter(({ args }) => !args.some(({ name }) => name === argument)).map(({ name }) => name);
    const [queries, mutations] = [schema.getQueryType(), schema.getMutationType()].map((type) =>
      Object.values(type?.getFields() ?? {}),
    );
    const pages = queries.filter(({ type }) => String(type).endsWith("Connection!"));
    expect([...lacking(pages, "after"), ...lacking(pages, "direction")]).toEqual([]);
    expect(
      lacking(
        mutations.filter(({ name }) => /^(start|repeat|import|run)/.test(name)),
        "idempotencyKey",
      ),
    ).toEqual([]);
  });

  it("cannot be served with a root field or an id that has no rule", () => {
    expect(() => guardSchema(buildSchema("type Query { open: Int }"))).toThrow("needs `access`");
    expect(() => guardSchema(buildSchema("type Query { open(id: ID): Int }"))).toThrow("needs a `permission`");
  });
});
