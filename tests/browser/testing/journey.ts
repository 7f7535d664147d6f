import type { Site } from "./site";

/** A file in journeys/ exports these by default: what each shows, and how it is walked. */
export type Journeys = Record<string, (site: Site) => Promise<void>>;
