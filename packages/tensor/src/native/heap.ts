import type { DataType, TensorInfo } from "@tensorflow/tfjs";
import type { BackendWasm } from "@tensorflow/tfjs-backend-wasm";
import type { Shape } from "../tensorflow";

export interface CallCounts {
  made: number;
  finished: number;
}

/** The Emscripten module behind the back end. */
interface WasmModule {
  /** Replaced whenever the heap grows. */
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(offset: number): void;
  /** The stock kernels' own table of tensors. */
  tfjs: { registerTensor(id: number, size: number, offset: number): void; disposeData(id: number): void };
}

interface Block {
  /** What `malloc` gave, and the first cache line within it. */
  start: number;
  offset: number;
  bytes: number;
  /** For a freed block, the number of the last kernel call that may still use it. */
  lastCall: number;
}

const CACHE_LINE = 64;
/** Freed blocks are returned to `malloc` once they exceed the blocks in use by this many bytes. */
const SPARE_BYTES = 48 * 2 ** 20;

/**
 * Allocates the memory of the WebAssembly back end's tensors. Kernels run in order, so a freed block can be reused by a
 * later kernel at once, while it is still in the cache. JavaScript may reuse it only after the earlier kernels have
 * finished, and the heap grows only while none is running. Blocks start on a cache line, since a vector that straddles
 * two lines costs two loads.
 */
export class TensorHeap {
  private readonly wasm: WasmModule;
  private readonly stock: Pick<WasmModule, "_malloc" | "_free"> & WasmModule["tfjs"];
  private readonly used = new Map<number, Block>();
  /** By size, the latest last. */
  private readonly spare = new Map<number, Block[]>();
  /** Most tensors never reach one of TensorFlow.js's own kernels, so they are registered with those only on demand. */
  private readonly unregistered = new Map<number, [size: number, offset: number]>();
  private usedBytes = 0;
  private spareBytes = 0;
  private isForKernel = false;
  private isLent = false;

  constructor(
    private readonly backend: BackendWasm,
    private readonly calls: CallCounts,
    private readonly finishKernels: () => void,
  ) {
    const wasm = backend.wasm as unknown as WasmModule;
    // Emscripten's exports replace themselves on their first call, which would undo the wrapping.
    wasm._free(wasm._malloc(1));
    this.wasm = wasm;
    this.stock = { _malloc: wasm._malloc, _free: wasm._free, ...wasm.tfjs };
    wasm._malloc = (bytes) => this.take(bytes);
    wasm._free = (offset) => this.giveBack(offset);
    wasm.tfjs.registerTensor = (id, size, offset) => {
      if (this.isLent) this.stock.registerTensor(id, size, offset);
      else this.unregistered.set(id, [size, offset]);
    };
    wasm.tfjs.disposeData = (id) => {
      if (!this.unregistered.delete(id)) this.stock.disposeData(id);
    };
  }

  get bytes(): Uint8Array {
    return this.wasm.HEAPU8;
  }

  allocateForKernel(shape: Shape, dtype: DataType): TensorInfo {
    this.isForKernel = true;
    return this.backend.makeOutput(shape, dtype);
  }

  /** Runs one of TensorFlow.js's own WebAssembly kernels, which are synchronous. */
  runStockKernel<Result>(kernel: () => Result): Result {
    this.finishKernels();
    for (const [id, [size, offset]] of this.unregistered) this.stock.registerTensor(id, size, offset);
    this.unregistered.clear();
    this.isLent = true;
    try {
      return kernel();
    } finally {
      this.isLent = false;
    }
  }

  private take(wanted: number): number {
    const latest = this.isForKernel ? this.calls.made : this.calls.finished;
    this.isForKernel = false;
    const bytes = roundSize(wanted);
    const blocks = this.spare.get(bytes) ?? [];
    let place = blocks.length - 1;
    while (place >= 0 && blocks[place].lastCall > latest) place--;
    const block = place < 0 ? this.grow(bytes) : blocks[place];
    if (place >= 0) {
      for (; place < blocks.length - 1; place++) blocks[place] = blocks[place + 1];
      blocks.pop();
      this.spareBytes -= bytes;
    }
    this.used.set(block.offset, block);
    this.usedBytes += bytes;
    return block.offset;
  }

  private giveBack(offset: number): void {
    const block = this.used.get(offset);
    if (!block) {
      // A few stock kernels allocate their own results.
      this.finishKernels();
      this.stock._free(offset);
      return;
    }
    this.used.delete(offset);
    this.usedBytes -= block.bytes;
    this.spareBytes += block.bytes;
    block.lastCall = this.calls.made;
    const blocks = this.spare.get(block.bytes);
    if (blocks) blocks.push(block);
    else this.spare.set(block.bytes, [block]);
  }

  private grow(bytes: number): Block {
    this.finishKernels();
    if (this.spareBytes > this.usedBytes + SPARE_BYTES) this.freeSpares();
    let start = this.malloc(bytes);
    if (start === 0) {
      this.freeSpares();
      start = this.malloc(bytes);
    }
    if (start === 0) throw new RangeError("Tensors have filled their 4 GB of memory. Use a smaller batch or model.");
    return { start, offset: Math.ceil(start / CACHE_LINE) * CACHE_LINE, bytes, lastCall: 0 };
  }

  private malloc(bytes: number): number {
    return bytes < 2 ** 32 - CACHE_LINE ? this.stock._malloc(bytes + CACHE_LINE) >>> 0 : 0;
  }

  private freeSpares(): void {
    for (const blocks of this.spare.values()) for (const { start } of blocks) this.stock._free(start);
    this.spare.clear();
    this.spareBytes = 0;
  }
}

/** Rounds up to one of four sizes for each power of two, so that batches of similar size reuse each other's blocks. */
function roundSize(bytes: number): number {
  const step = Math.max(CACHE_LINE, 1 << Math.max(0, 29 - Math.clz32(bytes)));
  return Math.max(1, Math.ceil(bytes / step)) * step;
}
