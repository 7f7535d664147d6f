import { parseOptions } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import {
  defineModel,
  type FitContext,
  findModel,
  type ModelDefinition,
  type ModelSpec,
  type ModelState,
} from "@aftershock/process";
import { refusePlaces } from "../needs";
import { options, type PairedOptions } from "./paired-options";
import { placedProcess } from "./placed-process";

/** The prefix of the arrays of the model of time. */
const TIME = "time.";

/** A flow for positions that reads no history, beside any model of time. The two are fitted one after the other. */
export function pairedFlow(
  description: Pick<ModelDefinition, "name" | "title" | "summary">,
  variesInTime: boolean,
): ModelDefinition<typeof options> {
  const { name } = description;
  return defineModel({
    ...description,
    options,
    needs: { positions: true },
    answers: ["predict", "forecast", "space"],
    neural: true,
    refuse(own, objective, data) {
      const time = findModel(own.time);
      if (time.needs?.positions || time.selectsModels || time.hasLikelihood === false) {
        return `The option "time" of ${name} must name one model of time that has a likelihood, such as hawkes or lognormmix.`;
      }
      const { options: defaults } = timeSpecOf({ options: own });
      return refusePlaces(name)(own, objective, data) ?? time.refuse?.(defaults, time.objectives[0], data);
    },
    async fit(context) {
      const time = context.resume ? timeStateOf(context.resume) : await fitTime(context);
      const arrays = Object.fromEntries(Object.entries(time.arrays).map(([key, array]) => [TIME + key, array]));
      const withTime = (flow: ModelState): ModelState => ({
        arrays: { ...flow.arrays, ...arrays },
        facts: { ...flow.facts, time: time.facts ?? {} },
      });
      const { fitFlow } = await import("./fit-flow");
      const onEpoch: typeof context.onEpoch = (report, checkpoint) =>
        context.onEpoch({ ...report, stage: "positions" }, checkpoint && (() => withTime(checkpoint())));
      return withTime(await fitFlow({ ...context, onEpoch }, variesInTime));
    },
    async restore(spec, state) {
      const { restoreFlow } = await import("./fit-flow");
      const time = await findModel(spec.options.time).restore(timeSpecOf(spec), timeStateOf(state));
      return placedProcess(time, await restoreFlow(spec, state, variesInTime));
    },
  });
}

function timeSpecOf<Spec extends Pick<ModelSpec<PairedOptions>, "options">>(spec: Spec) {
  const { name, options: schema } = findModel(spec.options.time);
  return { ...spec, space: undefined, options: parseOptions(schema, {}, name) };
}

function timeStateOf({ arrays, facts }: ModelState): ModelState {
  const own = Object.entries(arrays).filter(([key]) => key.startsWith(TIME));
  return {
    arrays: Object.fromEntries(own.map(([key, array]) => [key.slice(TIME.length), array])),
    facts: facts?.time as ModelState["facts"],
  };
}

/** It keeps no checkpoint. A fit that is stopped in this stage begins again, and comes to the same end. */
function fitTime(context: FitContext<PairedOptions>): Promise<ModelState> {
  const definition = findModel(context.spec.options.time);
  const withoutPositions = (log: EventLog): EventLog => ({
    ...log,
    space: undefined,
    sequences: log.sequences.map((sequence) => ({ ...sequence, positions: undefined })),
  });
  return definition.fit({
    ...context,
    spec: timeSpecOf(context.spec),
    train: withoutPositions(context.train),
    validation: context.validation && withoutPositions(context.validation),
    objective: definition.objectives[0],
    initial: context.initial && timeStateOf(context.initial),
    onEpoch: (report) => context.onEpoch({ ...report, stage: "times" }),
  });
}
