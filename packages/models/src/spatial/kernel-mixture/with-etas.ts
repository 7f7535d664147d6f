import { pacer } from "@aftershock/base";
import type { FitContext, ModelSpec, ModelState, PointProcess } from "@aftershock/process";
import { countScored } from "../../classical/training-counts";
import { fitNetwork } from "../../neural/fit-network";
import { restoreNetwork } from "../../neural/network-process";
import { fitEtas } from "../etas/fit";
import { type EtasOptions, options as etasOptions } from "../etas/options";
import { valuesOf } from "../etas/values";
import { MemoryReader, tabulate } from "./long-memory";
import { buildNetwork } from "./network";
import type { KernelMixtureOptions } from "./options";

/** The arrays of ETAS are stored beside the network's, under names that start with this. */
const PREFIX = "etas.";
/** Where ETAS takes a greater share of the events for background, it has too little to tell, and is a poor start. */
const MOST_BACKGROUND = 0.9;

/** Fits ETAS, and then the network with ETAS held fixed. A checkpoint or a warm start brings its ETAS with it. */
export async function fitMixture(given: FitContext<KernelMixtureOptions>): Promise<ModelState> {
  if (!given.spec.options.longMemory) return fitNetwork(buildNetwork, given);
  const spec = etasSpec(given.spec);
  const brought = etasIn(given.resume ?? given.initial);
  const etas =
    brought ??
    (await fitEtas({
      ...given,
      spec,
      resume: undefined,
      onEpoch: (report) => given.onEpoch({ ...report, stage: "etas" }),
      warn: (message) => given.warn(`In the fit of etas: ${message}`),
    }));
  const values = await valuesOf(spec, etas);
  const { events, exposure } = countScored(given.train);
  if (!brought && values.rate * exposure > MOST_BACKGROUND * events) return fitNetwork(buildNetwork, given);

  // A state with no ETAS, such as one from release 0.1.0, lacks the weights that read it.
  if (given.initial && !brought) given.warn("The earlier model has no long memory, so the fit starts afresh.");
  const context = { ...given, resume: brought && given.resume, initial: etasIn(given.initial) && given.initial };
  const sequences = [...context.train.sequences, ...(context.validation?.sequences ?? [])];
  const recall = await tabulate(values, sequences, pacer(context.signal));
  const memory = { recall, map: etas.arrays.background.values };
  const prefixed = Object.fromEntries(Object.entries(etas.arrays).map(([name, array]) => [PREFIX + name, array]));
  const withEtas = (state: ModelState): ModelState => ({ ...state, arrays: { ...state.arrays, ...prefixed } });
  const network = await fitNetwork<KernelMixtureOptions>((own) => buildNetwork(own, memory), {
    ...context,
    onEpoch: (report, checkpoint) => context.onEpoch(report, checkpoint && (() => withEtas(checkpoint()))),
  });
  return withEtas(network);
}

export async function restoreMixture(spec: ModelSpec<KernelMixtureOptions>, state: ModelState): Promise<PointProcess> {
  const etas = etasIn(state);
  if (!etas) return restoreNetwork(buildNetwork, spec, state);
  const reader = new MemoryReader(await valuesOf(etasSpec(spec), etas));
  const network = await restoreNetwork((own) => buildNetwork(own, reader), spec, state);
  // It states no `memory`, since no event is too old to count.
  return {
    read: (sequences, from) => network.read(sequences, from),
    branch: (history, count) => reader.follow(network.branch(history, count), history, count),
    dispose: () => network.dispose(),
  };
}

function etasSpec(spec: ModelSpec<KernelMixtureOptions>): ModelSpec<EtasOptions> {
  return { ...spec, options: etasOptions.parse({ mapKernels: spec.options.mapKernels }) };
}

function etasIn(state: ModelState | undefined): ModelState | undefined {
  const own = Object.entries(state?.arrays ?? {}).filter(([name]) => name.startsWith(PREFIX));
  if (own.length === 0) return undefined;
  return { arrays: Object.fromEntries(own.map(([name, array]) => [name.slice(PREFIX.length), array])) };
}
