import type { ModelDefinition } from "@aftershock/process";
import { attnhp } from "./attnhp/definition";
import { fenn } from "./fenn/definition";
import { fullyNn } from "./fullynn/definition";
import { hhp } from "./hhp/definition";
import { ifnmtpp } from "./ifnmtpp/definition";
import { logNormMix } from "./lognormmix/definition";
import { markedLnm } from "./marked-lnm/definition";
import { nhp } from "./nhp/definition";
import { odetpp } from "./odetpp/definition";
import { rmtpp } from "./rmtpp/definition";
import { s2p2 } from "./s2p2/definition";
import { sahp } from "./sahp/definition";
import { thp } from "./thp/definition";
import { wgan } from "./wgan/definition";

export const neuralModels: ModelDefinition[] = [
  hhp,
  markedLnm,
  logNormMix,
  ifnmtpp,
  rmtpp,
  nhp,
  thp,
  sahp,
  attnhp,
  s2p2,
  fullyNn,
  fenn,
  odetpp,
  wgan,
];

/** The trainer, its parameters and its layers, for networks that are not next-event models. The back end is loaded. */
export async function loadTraining(): Promise<typeof import("./training")> {
  await (await import("@aftershock/tensor")).loadBackend();
  return import("./training");
}
