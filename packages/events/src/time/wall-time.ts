/** A reading of a calendar and a clock, before any time zone is applied. */
export interface WallTime {
  /** Milliseconds since 1970-01-01 00:00 on that clock; for a time of day, since midnight. */
  wall: number;
  /** The offset or zone as written, such as "Z", "+02:00", "CEST" or "Europe/Rome". */
  zone?: string;
}
