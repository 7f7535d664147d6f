import { parseReadOptions } from "@aftershock/events";
import { ApiError } from "../graphql/errors";
import { claimOf, idempotencyKeyArg } from "../graphql/idempotency";
import { defineMutation } from "../graphql/mutation";
import { LIMITS } from "../limits";
import { APPENDED, appendArrival } from "./append-arrival";
import { appendChoiceArgs, appendChoices } from "./append-choices";
import { ReadOptionsInput } from "./read-options";

defineMutation("appendLines", {
  description:
    "Adds lines of a log to a dataset, read as its first file was. Lines sent one request after another, each with the last one's `cursor`, come to the same as one file. If one cannot be read, none is stored.",
  args: (arg) => ({
    datasetId: arg.id({ required: true, permission: "dataset:edit", description: "The dataset." }),
    lines: arg.stringList({
      required: true,
      description: `At most ${LIMITS.appendedLines} rows of CSV or records of JSON, one to a line. A header may be among them.`,
    }),
    cursor: arg.string({ description: "From the request for the lines before these." }),
    options: arg({
      type: ReadOptionsInput,
      description: "Where to read them otherwise than the dataset's first file.",
    }),
    ...appendChoiceArgs(arg),
    ...idempotencyKeyArg(arg),
  }),
  returns: { ...APPENDED, cursor: { type: "String", description: "To send with the lines that follow." } },
  keepsRights: true,
  resolve: async ({ idempotencyKey, allowDistant, ...request }, context) => {
    const { datasetId, lines, allNew } = request;
    if (lines.length > LIMITS.appendedLines) {
      throw new ApiError("LIMIT_EXCEEDED", `Send at most ${LIMITS.appendedLines} lines at once.`, "lines");
    }
    const claim =
      typeof idempotencyKey === "string" ? claimOf(context, idempotencyKey, "appendLines", request) : undefined;
    const choices = appendChoices({ allNew, allowDistant });
    const { arrival, cursor, warnings } = await context.compute("readLines", {
      datasetId,
      lines,
      cursor: request.cursor ?? undefined,
      options: parseReadOptions(request.options),
      allNew: Boolean(allNew),
    });
    const outcome = await appendArrival(context, datasetId, { arrival, ...choices }, claim);
    return { ...outcome, cursor, warnings: [...outcome.warnings, ...warnings] };
  },
});
