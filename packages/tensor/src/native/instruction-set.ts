import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { InputError } from "@aftershock/base";

export interface InstructionSet {
  name: string;
  /** The CPU features that it needs, as Linux names them. */
  features: string[];
  compilerFlags: string[];
}

const X64: InstructionSet[] = [
  {
    name: "avx512",
    features: ["avx512f", "avx512dq", "avx512vl", "avx512bw", "fma"],
    compilerFlags: ["-mavx512f", "-mavx512dq", "-mavx512vl", "-mavx512bw", "-mfma"],
  },
  { name: "avx2", features: ["avx2", "fma"], compilerFlags: ["-mavx2", "-mfma"] },
];

/** Four lanes with no flags: SSE2 on x64, NEON on arm64. */
const BASELINE: InstructionSet = {
  name: process.arch === "arm64" ? "neon" : "baseline",
  features: [],
  compilerFlags: [],
};

/** The instruction sets that this CPU can run, fastest first. */
export function supportedInstructionSets(): InstructionSet[] {
  if (process.arch !== "x64") return [BASELINE];
  const features = cpuFeatures();
  return [...X64.filter((set) => set.features.every((feature) => features.has(feature))), BASELINE];
}

/** The fastest supported set, or the one that `AFTERSHOCK_INSTRUCTION_SET` names. */
export function chooseInstructionSet(): InstructionSet {
  const supported = supportedInstructionSets();
  const forced = process.env.AFTERSHOCK_INSTRUCTION_SET;
  const set = forced ? supported.find(({ name }) => name === forced) : supported[0];
  if (set) return set;
  const names = supported.map(({ name }) => name).join(", ");
  throw new InputError(`AFTERSHOCK_INSTRUCTION_SET is "${forced}", but this CPU runs only ${names}.`);
}

function cpuFeatures(): Set<string> {
  try {
    const listing =
      process.platform === "darwin"
        ? execFileSync("/usr/sbin/sysctl", ["-n", "machdep.cpu.features", "machdep.cpu.leaf7_features"], {
            encoding: "utf8",
            stdio: ["ignore", "pipe", "ignore"],
          })
        : (/^flags\s*:(.*)$/m.exec(readFileSync("/proc/cpuinfo", "utf8"))?.[1] ?? "");
    return new Set(listing.toLowerCase().split(/\s+/));
  } catch {
    return new Set();
  }
}
