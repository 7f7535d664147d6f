// Sums over all earlier events, in float64. Nothing here loads TensorFlow.js.
import { InputError } from "@aftershock/base";
import type { SumParents } from "./layout";
import { plainSumParents } from "./plain-sums";

export type { SumParents } from "./layout";
export { type ParentKernel, type ParentQuery, type ParentSum, ParentTree, type WalkOptions } from "./parent-tree";
export { plainSumParents };

let loaded: Promise<SumParents> | undefined;

/** The native walk, or the plain one where the addon cannot be built or `AFTERSHOCK_BACKEND` is `wasm`. */
export function loadParentSums(): Promise<SumParents> {
  loaded ??= choose();
  return loaded;
}

async function choose(): Promise<SumParents> {
  if (process.env.AFTERSHOCK_BACKEND === "wasm") return plainSumParents;
  try {
    const { loadAddon } = await import("../native/addon");
    return (await loadAddon()).sumParents;
  } catch (error) {
    if (error instanceof InputError) throw error;
    return plainSumParents;
  }
}
