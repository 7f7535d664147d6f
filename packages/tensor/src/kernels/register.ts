import type { KernelFunc, TensorInfo } from "@tensorflow/tfjs";
import type { BackendWasm } from "@tensorflow/tfjs-backend-wasm";
import { tf } from "../tensorflow";
import { ARITHMETIC } from "./arithmetic";
import { REARRANGEMENTS } from "./rearrange";
import { type Replacement, sizeOf } from "./replacement";

/** Gives the stock WebAssembly back end what it lacks for our models, in JavaScript. It comes before `attachAddon`. */
export function registerMissingKernels(): void {
  replaceKernel("UnsortedSegmentSum", segmentSum);
  replaceKernel("Softplus", softplus);
}

/** Swaps the WebAssembly back end's hot kernels for the addon's. */
export function registerNativeKernels(): void {
  for (const [name, replacement] of Object.entries({ ...ARITHMETIC, ...REARRANGEMENTS }))
    replaceKernel(name, replacement);
}

function replaceKernel(kernelName: string, replacement: Replacement): void {
  const stock = tf.getKernel(kernelName, "wasm");
  if (stock) tf.unregisterKernel(kernelName, "wasm");
  const kernelFunc: KernelFunc = (call) => {
    const result =
      replacement(call.inputs as Record<string, TensorInfo>, call.attrs as never) ?? stock?.kernelFunc(call);
    if (!result) throw new RangeError(`${kernelName} does not take inputs of these shapes and types.`);
    return result;
  };
  tf.registerKernel({ kernelName, backendName: "wasm", kernelFunc });
}

/** The gradient of `gather`. */
function segmentSum(
  { x, segmentIds }: Record<string, TensorInfo>,
  { numSegments }: { numSegments: number },
): TensorInfo | undefined {
  if (segmentIds.shape.length !== 1 || segmentIds.shape[0] !== x.shape[0]) return undefined;
  const backend = tf.backend() as BackendWasm;
  const output = backend.makeOutput([numSegments, ...x.shape.slice(1)], x.dtype);
  const [values, ids, sums] = [x, segmentIds, output].map((tensor) => backend.typedArrayFromHeap(tensor));
  const width = sizeOf(x.shape, 1);
  sums.fill(0);
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] < 0 || ids[row] >= numSegments) continue;
    for (let i = 0; i < width; i++) sums[ids[row] * width + i] += values[row * width + i];
  }
  return output;
}

/** The stock kernel takes log(1 + exp(x)) as written, which overflows above 88 and is 0 below −17. */
function softplus({ x }: Record<string, TensorInfo>): TensorInfo {
  const backend = tf.backend() as BackendWasm;
  const output = backend.makeOutput(x.shape, "float32");
  const [values, results] = [x, output].map((tensor) => backend.typedArrayFromHeap(tensor));
  for (let i = 0; i < values.length; i++)
    results[i] = Math.max(values[i], 0) + Math.log1p(Math.exp(-Math.abs(values[i])));
  return output;
}
