import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { InputError } from "@aftershock/base";
import { productPath } from "@aftershock/base/installation";
import type { SumParents } from "../parents/layout";
import { buildNative } from "./build";
import { chooseInstructionSet } from "./instruction-set";

/** What native/addon.cpp exports. */
interface AddonExports {
  /** Each kernel's number, by name. */
  kernels: Record<string, number>;
  /**
   * Runs or queues a kernel on tensors inside `heap`, and returns how many calls have yet to finish.
   * native/dispatch.cpp gives the layout of `call`.
   */
  run(heap: Uint8Array, call: Float64Array, length: number): number;
  /** Waits for the queued calls, and throws the error of any that failed. */
  finish(): void;
  /** In float64, on arrays outside the heap. */
  sumParents: SumParents;
  setThreads(count: number): void;
}

export interface Addon extends AddonExports {
  instructionSet: string;
  threads: number;
}

/** Past this, the kernels of a typical batch are too short to share out. */
const DEFAULT_THREAD_LIMIT = 4;
const THREAD_LIMIT = 64;

/** Loads the build for this CPU, making it first if need be. */
export async function loadAddon(): Promise<Addon> {
  const threads = threadCount();
  const instructionSet = chooseInstructionSet();
  const addon: AddonExports = createRequire(productPath("package.json"))(await buildNative({ instructionSet }));
  addon.setThreads(threads);
  return { ...addon, instructionSet: instructionSet.name, threads };
}

function threadCount(): number {
  const setting = process.env.AFTERSHOCK_THREADS;
  if (!setting) return Math.min(availableParallelism(), DEFAULT_THREAD_LIMIT);
  const count = Number(setting);
  if (Number.isInteger(count) && count >= 1 && count <= THREAD_LIMIT) return count;
  throw new InputError(
    `AFTERSHOCK_THREADS is "${setting}". Use a whole number from 1 to ${THREAD_LIMIT}, or unset it.`,
  );
}
