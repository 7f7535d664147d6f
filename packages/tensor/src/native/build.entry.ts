import { buildNative } from "./build";

// An install must succeed with no compiler: the product then runs on the stock WebAssembly kernels.
try {
  await buildNative();
} catch (error) {
  process.stderr.write(`Warning: neural models will be many times slower, because ${(error as Error).message}\n`);
}
