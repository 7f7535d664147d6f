import type { ModelDefinition } from "@aftershock/process";
import { cnf } from "./cnf/definition";
import { deepstpp } from "./deepstpp/definition";
import { dstpp } from "./dstpp/definition";
import { etas } from "./etas/definition";
import { kde } from "./kde/definition";
import { kernelMixture } from "./kernel-mixture/definition";
import { njsde } from "./njsde/definition";
import { nstpp } from "./nstpp/definition";
import { tvcnf } from "./tvcnf/definition";

export const spatialModels: ModelDefinition[] = [kde, etas, kernelMixture, dstpp, cnf, tvcnf, njsde, nstpp, deepstpp];
