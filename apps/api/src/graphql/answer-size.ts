import {
  defaultFieldResolver,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isListType,
  isObjectType,
  Kind,
  type SelectionSetNode,
} from "graphql";
import type { Context } from "./context";

/**
 * The schema has cycles, such as run → sweep → trials, so a short query can ask for deeply nested lists. This bounds an
 * answer's size by counting, for each list of objects, its length times the fields selected below it.
 */
export function boundAnswers(schema: GraphQLSchema): GraphQLSchema {
  const fields = Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .flatMap((type) => Object.values(type.getFields()));
  for (const field of fields) {
    const item = getNamedType(field.type);
    if (!isListType(getNullableType(field.type)) || !isObjectType(item)) continue;
    if (!["id", "node"].some((name) => name in item.getFields())) continue;
    const { resolve = defaultFieldResolver } = field;
    field.resolve = async (parent, args, context: Context, info) => {
      const items = (await resolve(parent, args, context, info)) as unknown[] | null | undefined;
      const selected = info.fieldNodes.reduce((sum, node) => sum + countFields(node.selectionSet, info), 0);
      context.chargeFields((items?.length ?? 0) * selected);
      return items;
    };
  }
  return schema;
}

const counts = new WeakMap<SelectionSetNode, number>();

function countFields(set: SelectionSetNode | undefined, info: GraphQLResolveInfo): number {
  if (!set) return 0;
  const count =
    counts.get(set) ??
    set.selections.reduce((sum, selection) => {
      const { selectionSet } =
        selection.kind === Kind.FRAGMENT_SPREAD ? info.fragments[selection.name.value] : selection;
      return sum + Number(selection.kind === Kind.FIELD) + countFields(selectionSet, info);
    }, 0);
  counts.set(set, count);
  return count;
}
