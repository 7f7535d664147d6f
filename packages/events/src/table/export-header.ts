import type { ReadOptions } from "../read-options";

export const ID_COLUMN = "event_id";

/** A CSV export of degrees ends with x and y again under these names, since it has no other way to say what they are. */
export const DEGREE_COLUMNS = ["longitude", "latitude"];

const DEGREES_EXPORT = /^(?:sequence,)?time,(?:mark,)?x,y,(?:z,)?(?:magnitude,)?(?:event_id,)?longitude,latitude$/;

/** What the header of an exported CSV file settles, beyond what its names would. */
export function exportDefaults(header: string[]): ReadOptions | undefined {
  return DEGREES_EXPORT.test(header.join()) ? { coordinates: "geographic" } : undefined;
}
