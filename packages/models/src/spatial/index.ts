import type { ModelDefinition } from "@aftershock/process";
import { dstpp } from "./dstpp/definition";
import { etas } from "./etas/definition";
import { kde } from "./kde/definition";
import { kernelMixture } from "./kernel-mixture/definition";

export const spatialModels: ModelDefinition[] = [kde, etas, kernelMixture, dstpp];
