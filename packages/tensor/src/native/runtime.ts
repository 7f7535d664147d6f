import type { DataType, TensorInfo } from "@tensorflow/tfjs";
import type { BackendWasm } from "@tensorflow/tfjs-backend-wasm";
import { type Shape, tf } from "../tensorflow";
import type { Addon } from "./addon";

/** A kernel's arguments, as native/kernel.h reads them. A null tensor reaches it as one that is absent. */
export interface KernelCall {
  inputs: (TensorInfo | null)[];
  outputs: TensorInfo[];
  saved?: (TensorInfo | null)[];
  outputGradients?: (TensorInfo | null)[];
  inputGradients?: (TensorInfo | null)[];
  numbers?: ArrayLike<number>;
}

/** The Emscripten module behind the back end. */
interface Heap {
  /** Replaced whenever the heap grows. */
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(offset: number): void;
}

const CACHE_LINE = 64;
const NONE: never[] = [];
let addon: Addon | undefined;
let backend: BackendWasm;
let heap: Heap;
let encoded = new Float64Array(1024);

/** Lets the addon work in place on the tensors of the WebAssembly back end. */
export function attachAddon(loaded: Addon, wasmBackend: BackendWasm): void {
  addon = loaded;
  backend = wasmBackend;
  heap = backend.wasm as unknown as Heap;
  alignAllocations(heap);
}

/** Whether kernels can be run on the tensors that are being made now. */
export function isNative(): boolean {
  return addon !== undefined && tf.backend() === backend;
}

/** Changes the number of threads that the native kernels use. Results do not depend on it. */
export function setThreads(count: number): void {
  addon?.setThreads(count);
}

/** Uninitialised memory, which the engine does not know of yet. */
export function allocate(shape: Shape, dtype: DataType = "float32"): TensorInfo {
  return backend.makeOutput(shape, dtype);
}

/** Gives back what `allocate` gave, if it never became a tensor. */
export function release({ dataId }: TensorInfo): void {
  backend.disposeData(dataId);
}

/** The same memory under another shape, with its own claim on it. */
export function share({ dataId, dtype }: TensorInfo, shape: Shape): TensorInfo {
  backend.incRef(dataId);
  return { dataId, shape, dtype };
}

export function isShared({ dataId }: TensorInfo): boolean {
  return backend.refCount(dataId) > 1;
}

export function runKernel(name: string, call: KernelCall): void {
  const kernel = addon?.kernels[name];
  if (!addon || kernel === undefined) throw new Error(`There is no native kernel named ${name}.`);
  const { inputs, outputs, saved = NONE, outputGradients = NONE, inputGradients = NONE, numbers = NONE } = call;
  let at = 0;
  const put = (value: number): void => {
    if (at === encoded.length) encoded = Float64Array.from({ length: 2 * at }, (_, i) => encoded[i] ?? 0);
    encoded[at++] = value;
  };
  put(kernel);
  for (const group of [inputs, outputs, saved, outputGradients, inputGradients]) {
    put(group.length);
    for (const tensor of group) {
      if (!tensor) {
        put(-1);
        continue;
      }
      put(backend.getMemoryOffset(tensor.dataId));
      put(tensor.dtype === "bool" ? 1 : 4);
      put(tensor.shape.length);
      for (const size of tensor.shape) put(size);
    }
  }
  put(numbers.length);
  for (let i = 0; i < numbers.length; i++) put(numbers[i]);
  addon.run(heap.HEAPU8, encoded);
}

/** Starts every tensor on a cache line, since a vector that straddles two costs two loads. */
function alignAllocations(wasm: Heap): void {
  // Emscripten's exports replace themselves on their first call, which would undo the wrapping.
  wasm._free(wasm._malloc(1));
  const { _malloc: malloc, _free: free } = wasm;
  wasm._malloc = (bytes) => {
    const start = bytes < 2 ** 32 - CACHE_LINE ? malloc(bytes + CACHE_LINE) >>> 0 : 0;
    if (start === 0) throw new RangeError("Tensors have filled their 4 GB of memory. Use a smaller batch or model.");
    const padding = CACHE_LINE - (start % CACHE_LINE);
    wasm.HEAPU8[start + padding - 1] = padding;
    return start + padding;
  };
  wasm._free = (aligned) => {
    if (aligned) free(aligned - wasm.HEAPU8[aligned - 1]);
  };
}
