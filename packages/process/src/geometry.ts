import type { Space } from "@aftershock/events";

const EARTH_RADIUS_KM = 6371.0088;
export const RADIANS: number = Math.PI / 180;

/** The same meridian, as a longitude in [west, west + 360). */
export function wrapLongitude(longitude: number, west = -180): number {
  return longitude - 360 * Math.floor((longitude - west) / 360);
}

/** The straight-line distance in the coordinates' own units. Longitudes differ by the shorter way round. */
export function distanceBetween(space: Space, from: number[], to: number[]): number {
  const differences = from.map((value, axis) => to[axis] - value);
  if (space.kind !== "geographic") return Math.hypot(...differences);
  return Math.hypot(wrapLongitude(differences[0]), differences[1]);
}

/** Along the Earth's surface, between two positions that begin with a longitude and a latitude. */
export function greatCircleKm(from: number[], to: number[]): number {
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  const across = Math.cos(from[1] * RADIANS) * Math.cos(to[1] * RADIANS) * haversine(to[0] - from[0]);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, haversine(to[1] - from[1]) + across)));
}

/** The meridian in the middle of the widest band that holds none of these longitudes: the best place to cut the globe. */
export function emptiestMeridian(longitudes: ArrayLike<number>): number {
  const sorted = Float64Array.from(longitudes, (longitude) => wrapLongitude(longitude)).sort();
  let widest = -1;
  let middle = -180;
  for (let index = 0; index < sorted.length; index++) {
    const before = index > 0 ? sorted[index - 1] : sorted[sorted.length - 1] - 360;
    if (sorted[index] - before > widest) [widest, middle] = [sorted[index] - before, (before + sorted[index]) / 2];
  }
  return middle;
}
