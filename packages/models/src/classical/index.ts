import type { ModelDefinition } from "@aftershock/process";
import { calendarHawkes } from "./calendar-hawkes/definition";
import { hawkes } from "./hawkes/definition";
import { hawkesEm } from "./hawkes-em/definition";
import { poisson } from "./poisson/definition";
import { renewal } from "./renewal/definition";
import { selfCorrecting } from "./self-correcting/definition";

export const classicalModels: ModelDefinition[] = [poisson, hawkes, hawkesEm, calendarHawkes, selfCorrecting, renewal];
