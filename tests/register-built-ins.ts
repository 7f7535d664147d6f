// Runs before each test file. The packages that know nothing of models are spared the time of loading them.
import { expect } from "vitest";

const WITHOUT_MODELS =
  /[\\/](packages[\\/](base|numerics|events|tensor|store|services|runner)|apps[\\/]web)[\\/]src[\\/]/;

if (!WITHOUT_MODELS.test(expect.getState().testPath ?? "")) await import("@aftershock/questions/built-ins");
