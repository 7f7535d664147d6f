import { READ_OPTION_FIELDS, type ReadOptionField } from "@aftershock/events";
import { builder } from "../graphql/builder";

const INPUT_TYPES = { text: "String", choice: "String", integer: "Int", boolean: "Boolean", list: ["String"] };

/** The reader's own options, so that a new one reaches the API by itself. `parseReadOptions` checks the values. */
export const ReadOptionsInput = builder.inputRef<Record<string, unknown>>("ReadOptions").implement({
  description: "How to read and shape a file. Whatever is left out is detected.",
  fields: (t) =>
    Object.fromEntries(
      READ_OPTION_FIELDS.map((field) => [
        field.name,
        t.field({
          type: (["time", "length"].includes(field.value ?? "") ? "EventTime" : INPUT_TYPES[field.type]) as "String",
          description: sentence(field) + (field.choices ? ` One of: ${field.choices.join(", ")}.` : ""),
        }),
      ]),
    ),
});

const ReadOptionFieldType = builder.objectRef<ReadOptionField>("ReadOptionField").implement({
  description: "One field of `ReadOptions`, with what a form needs.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "Its name in `ReadOptions`." }),
    flag: t.exposeString("flag", { description: "Its flag on the command line, by which messages name it." }),
    description: t.string({ description: "What it does.", resolve: sentence }),
    group: t.exposeString("group", { description: "`columns`, `time`, `file` or `shaping`." }),
    type: t.exposeString("type", { description: "`text`, `integer`, `boolean`, `choice` or `list`." }),
    value: t.exposeString("value", { nullable: true, description: "What its value is, such as `column`." }),
    choices: t.exposeStringList("choices", { nullable: true, description: "The values of a choice." }),
  }),
});

builder.queryField("readOptionFields", (t) =>
  t.field({
    type: [ReadOptionFieldType],
    access: "public",
    description: "The options for reading and shaping a file.",
    resolve: () => READ_OPTION_FIELDS,
  }),
);

function sentence({ description, value }: ReadOptionField): string {
  const text = value === "column" ? `the column that holds ${description}` : description;
  return `${text[0].toUpperCase()}${text.slice(1)}.`;
}
