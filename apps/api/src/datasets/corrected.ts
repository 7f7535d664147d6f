import { DatasetVersionType } from "./dataset-version";

/** The payload of the mutations that correct a dataset. */
export const CORRECTED = {
  version: { type: DatasetVersionType, description: "The new version, or the newest one if nothing changed." },
  removedEvents: { type: "Int", description: "The events of the version before that it lacks." },
  warnings: { type: ["String"] as ["String"], description: "What to know of the change." },
} as const;
