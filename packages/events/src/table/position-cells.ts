import { type Cell, cellText } from "./table";

/** Two coordinates from one cell, as they stand in it. */
export interface CoordinatePair {
  first: number;
  second: number;
  /** Whether the notation itself says that x, or the longitude, is first. */
  isOrdered: boolean;
}

const LONGEST_CELL = 400;
const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const WKT = new RegExp(
  String.raw`^(?:SRID=\d+;)?POINT ?Z?M? ?\( ?(${NUMBER})[ ,]+(${NUMBER})(?: ${NUMBER}){0,2} ?\)$`,
  "i",
);
const GEOJSON = new RegExp(`coordinates["']?: ?[[(] ?(${NUMBER}), ?(${NUMBER})`);
const NAMED = ["(?:longitude|long|lon|lng)", "(?:latitude|lat)"].map(
  (name) => new RegExp(String.raw`\b${name}["']? ?[:=] ?["']?(${NUMBER})`, "i"),
);
const HEMISPHERES = /^\(?([\d.]+) ?°? ?([NS])[ ,;/]*([\d.]+) ?°? ?([EW])\)?$/i;
const BARE = new RegExp(
  String.raw`^(?:geo:|c?\(|\[)? ?(${NUMBER})°?(?: ?[,;|/] ?| )(${NUMBER})°?(?:, ?${NUMBER})? ?[)\]]?$`,
  "i",
);
/** Open data portals put the address first. */
const AFTER_ADDRESS = /\((-?\d+\.\d+)°?, ?(-?\d+\.\d+)°?\)$/;
const DECIMAL_COMMAS = /^\(?(-?\d+,\d+)(?:[;,]? |;)(-?\d+,\d+)\)?$/;

/** Reads "(45.5, 9.2)", "POINT (9.2 45.5)", "45.5 N 9.2 E", a GeoJSON point, or an object with lat and lon. */
export function parsePair(cell: Cell): CoordinatePair | undefined {
  if (typeof cell !== "string" || cell.length > LONGEST_CELL) return undefined;
  const text = cellText(cell).replace(/\s+/g, " ").replaceAll("−", "-");
  const ordered = WKT.exec(text) ?? GEOJSON.exec(text);
  if (ordered) return { first: +ordered[1], second: +ordered[2], isOrdered: true };
  const bare = DECIMAL_COMMAS.exec(text) ?? BARE.exec(text) ?? AFTER_ADDRESS.exec(text);
  if (bare) return { first: +bare[1].replace(",", "."), second: +bare[2].replace(",", "."), isOrdered: false };
  const [longitude, latitude] = NAMED.map((pattern) => pattern.exec(text));
  if (longitude && latitude) return { first: +longitude[1], second: +latitude[1], isOrdered: true };
  const [, north, south, east, west] = HEMISPHERES.exec(text) ?? [];
  if (!north) return undefined;
  return { first: /w/i.test(west) ? -east : +east, second: /s/i.test(south) ? -north : +north, isOrdered: true };
}
