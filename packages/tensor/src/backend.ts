import { createRequire } from "node:module";
import util from "node:util";
import { InputError } from "@aftershock/base";
import { productPath } from "@aftershock/base/installation";
import type { BackendWasm } from "@tensorflow/tfjs-backend-wasm";
import { registerMissingKernels, registerNativeKernels } from "./kernels/register";
import { type Addon, loadAddon } from "./native/addon";
import { attachAddon } from "./native/runtime";
import { bindTensorFlow, type TensorFlowModule } from "./tensorflow";

export const BACKEND_NAMES = ["gpu", "tensorflow", "native", "wasm"] as const;
export type BackendName = (typeof BACKEND_NAMES)[number];

export interface BackendDescription {
  name: BackendName;
  /** Why this one and not an earlier one, in a sentence or two for a person. */
  reason: string;
  /** For `native` only. */
  instructionSet?: string;
  threads?: number;
}

interface Choice {
  description: BackendDescription;
  addon?: Addon;
}

const BINDINGS = { gpu: "@tensorflow/tfjs-node-gpu", tensorflow: "@tensorflow/tfjs-node" };
const requireFromProduct = createRequire(productPath("package.json"));
let chosen: Promise<Choice> | undefined;
let loaded: Promise<BackendDescription> | undefined;

/** The back end that `loadBackend` gives, and why. For `native` and `wasm` it does not load TensorFlow.js. */
export async function describeBackend(): Promise<BackendDescription> {
  chosen ??= choose();
  return (await chosen).description;
}

/**
 * Loads TensorFlow.js on the first back end that works, or on the one that `AFTERSHOCK_BACKEND` names, and binds
 * `tf`. Later calls cost nothing.
 *
 * @throws InputError if a forced back end is unknown or cannot load.
 */
export function loadBackend(): Promise<BackendDescription> {
  chosen ??= choose();
  loaded ??= chosen.then(start);
  return loaded;
}

async function choose(): Promise<Choice> {
  const forced = process.env.AFTERSHOCK_BACKEND;
  if (forced) return chooseForced(forced);
  const passedOver: string[] = [];
  for (const name of ["gpu", "tensorflow", "native"] as const) {
    try {
      return await open(name, [...passedOver, `${name} is the first back end that loads.`].join(" "));
    } catch (error) {
      if (error instanceof InputError) throw error;
      passedOver.push(`Not ${name}: ${(error as Error).message}`);
    }
  }
  return open("wasm", passedOver.join(" "));
}

async function chooseForced(forced: string): Promise<Choice> {
  const name = BACKEND_NAMES.find((known) => known === forced);
  if (!name) {
    throw new InputError(`AFTERSHOCK_BACKEND is "${forced}". Use one of ${BACKEND_NAMES.join(", ")}, or unset it.`);
  }
  try {
    return await open(name, "AFTERSHOCK_BACKEND asks for it.");
  } catch (error) {
    throw new InputError(
      `AFTERSHOCK_BACKEND asks for ${name}, which cannot load: ${(error as Error).message} ` +
        "Unset it to use the first back end that works.",
    );
  }
}

async function open(name: BackendName, reason: string): Promise<Choice> {
  if (name === "native") {
    const addon = await loadAddon();
    return { description: { name, reason, instructionSet: addon.instructionSet, threads: addon.threads }, addon };
  }
  if (name !== "wasm") requireBinding(name);
  return { description: { name, reason } };
}

function requireBinding(name: keyof typeof BINDINGS): TensorFlowModule {
  try {
    requireFromProduct.resolve(BINDINGS[name]);
  } catch {
    throw new Error(`${BINDINGS[name]} is not installed.`);
  }
  // The bindings call these two, which Node 23 removed.
  if (!("isNullOrUndefined" in (util as object))) {
    Object.assign(util, { isNullOrUndefined: (value: unknown) => value == null });
  }
  if (!("isArray" in (util as object))) Object.assign(util, { isArray: Array.isArray });
  process.env.TF_CPP_MIN_LOG_LEVEL ??= "2";
  let module: TensorFlowModule;
  try {
    module = requireFromProduct(BINDINGS[name]);
  } catch (error) {
    throw new Error(`${BINDINGS[name]} failed to load (${(error as Error).message.split("\n")[0]}).`);
  }
  const { isUsingGpuDevice } = module.findBackend("tensorflow") as { isUsingGpuDevice?: boolean };
  if (name === "gpu" && !isUsingGpuDevice) throw new Error(`${BINDINGS.gpu} found no GPU.`);
  return module;
}

async function start({ description, addon }: Choice): Promise<BackendDescription> {
  const { name, reason } = description;
  if (name === "gpu" || name === "tensorflow") {
    const module = requireBinding(name);
    await module.setBackend("tensorflow");
    bindTensorFlow(module);
    return description;
  }
  const module = await startWasm();
  bindTensorFlow(module);
  registerMissingKernels();
  if (addon) {
    attachAddon(addon, module.backend() as BackendWasm);
    registerNativeKernels();
  } else if (!process.env.AFTERSHOCK_BACKEND) {
    process.stderr.write(`Warning: neural models will run on the wasm back end, many times slower. ${reason}\n`);
  }
  return description;
}

async function startWasm(): Promise<TensorFlowModule> {
  const module: TensorFlowModule = requireFromProduct("@tensorflow/tfjs");
  module.enableProdMode();
  requireFromProduct("@tensorflow/tfjs-backend-wasm");
  // Emscripten adds handlers that rethrow, which would override the host program's own.
  const emitter: NodeJS.EventEmitter = process;
  const before = ["uncaughtException", "unhandledRejection"].map((event) => [event, emitter.listeners(event)] as const);
  if (!(await module.setBackend("wasm"))) throw new Error("The WebAssembly back end of TensorFlow.js failed to start.");
  for (const [event, listeners] of before) {
    for (const listener of emitter.listeners(event)) {
      if (!listeners.includes(listener)) emitter.off(event, listener as () => void);
    }
  }
  return module;
}
