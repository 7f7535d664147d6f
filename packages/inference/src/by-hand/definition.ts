import { InputError, listNames } from "@aftershock/base";
import {
  type Answer,
  createProcess,
  defineModel,
  type ModelDefinition,
  type ModelState,
  type NamedProcess,
  type PointProcess,
  processRegistry,
} from "@aftershock/process";
import { z } from "zod";

const options = z.strictObject({
  process: z.string().max(100).default("").describe("One of the processes that `aftershock simulate` lists."),
  parameters: z.record(z.string(), z.unknown()).default({}).describe("Its parameters, in the data's unit of time."),
});

export type ByHandOptions = z.output<typeof options>;

/** A named process with parameters typed by hand, in the form of a model: its fit learns nothing. */
export const byHand: ModelDefinition<typeof options> = defineModel({
  name: "by-hand",
  title: "Parameters typed by hand",
  summary: "A named process with the parameters that it is given. Nothing is learned from the data.",
  options,
  objectives: ["mle"],
  answers: ["predict", "forecast"],
  neural: false,
  answersOf: ({ facts }) => facts?.answers as Answer[],
  refuse: (given, _, data) => {
    if (given.process === "") return 'Name the process in the option "process", and give its "parameters".';
    if (data) processFor(given, data.marks).process.dispose();
    return undefined;
  },
  fit: async ({ spec }) => stateOf(processFor(spec.options, spec.marks).process),
  restore: async (spec) => processFor(spec.options, spec.marks).process,
});

/** It holds only what the process can answer, and that it was trained until no time. */
export function stateOf({ parameters, particles }: PointProcess): ModelState {
  const answers: Answer[] = ["predict", "forecast"];
  if (parameters) answers.push("parameters");
  if (particles) answers.push("explain");
  if (particles?.isAdditive) answers.push("decluster");
  return { arrays: {}, facts: { answers, trainedUntil: null } };
}

/** The parameter `marks` may be a list of names. A process that takes a number of marks has `count` unless it says. */
export function typedProcess({ process, parameters }: ByHandOptions, count: number): NamedProcess {
  const { marks, ...rest } = parameters;
  const names = Array.isArray(marks) ? marks.map(String) : undefined;
  const takesCount = "marks" in processRegistry.find(process).parameters.shape;
  const own = names ? rest : parameters;
  const created = createProcess(process, takesCount ? { marks: names?.length ?? count, ...own } : own);
  if (!names) return created;
  if (new Set(names).size === names.length && names.length === created.marks.length)
    return { ...created, marks: names };
  throw new InputError(`"marks" must give a different name to each of the process's ${created.marks.length} marks.`);
}

function processFor(given: ByHandOptions, marks: string[]): NamedProcess {
  const created = typedProcess(given, marks.length);
  const isNamed = Array.isArray(given.parameters.marks);
  if (
    created.marks.length === marks.length &&
    (!isNamed || marks.every((mark, index) => mark === created.marks[index]))
  ) {
    return created;
  }
  throw new InputError(
    `The parameters of ${given.process} must cover the data's ${marks.length} marks, in the order ${listNames(marks)}. ` +
      `They cover ${isNamed ? listNames(created.marks) : created.marks.length}.`,
  );
}
