// Compiles the native kernels when the package is installed. A checkout has no bundle yet, and compiles them with it.
import { existsSync } from "node:fs";

const entry = new URL("../dist/build.entry.js", import.meta.url);
if (existsSync(entry)) await import(entry.href);
