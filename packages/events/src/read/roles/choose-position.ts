import { InputError } from "@aftershock/base";
import type { ReadOptions } from "../../read-options";
import { EXACT_SCORE, keyOf, WORD_SCORE, wordsOf } from "../../table/column-names";
import { parseAngle } from "../../table/numbers";
import { type CoordinatePair, parsePair } from "../../table/position-cells";
import { mostly, spaced } from "../sample";
import type { ColumnPool } from "./column-pool";

export interface PositionKind {
  isGeographic: boolean;
  /** Of two bare numbers in one cell. */
  order?: ReadOptions["positionOrder"];
}

const NAMES_A_POSITION = /loca|coord|geo|pos|point|punto|lat|gps|wkt|shape|where|xy|standort|ubicaci/;
const WHERE_IT_HAPPENED = /^[sb]$|start|begin|action|event|incident|orig|pickup|epi|hypo|from|decimal|wgs|deg/;
const ELSEWHERE = /^e$|end|drop|dest|actor|station|home|^to$|merch|err|unc|min|max/;

/** Columns named just x and y come first, then longitude and latitude, other planar names, one cell, and places. */
export function choosePosition(pool: ColumnPool): PositionKind {
  const { chosen, options, sample } = pool;
  if (chosen.x !== undefined && (chosen.y ?? chosen.x) === chosen.x && pairsIn(pool, chosen.x))
    chosen.position ??= chosen.x;
  if (chosen.position !== undefined) {
    chosen.x = undefined;
    chosen.y = undefined;
  } else if (chosen.place === undefined && options.x !== "none") findPosition(pool);
  if (
    (chosen.y !== undefined && chosen.x === undefined) ||
    (chosen.z !== undefined && (chosen.y ?? chosen.position) === undefined)
  ) {
    throw new InputError(`${sample.table.name}: a position needs --x before --y, and both before --z.`);
  }
  if (chosen.place !== undefined && (chosen.x ?? chosen.position) !== undefined) {
    throw new InputError("Give either --place or --x and --y, not both.");
  }
  if (chosen.position !== undefined) return kindOfCells(pool, chosen.position);
  if (chosen.x === undefined || chosen.y === undefined) return { isGeographic: false };
  if (options.coordinates) return { isGeographic: options.coordinates === "geographic" };
  const isNamed =
    (pool.score(chosen.x, "longitude") > 0 && pool.score(chosen.y, "latitude") > 0) ||
    sharedAffix(pool.header[chosen.x], pool.header[chosen.y]) !== undefined;
  return { isGeographic: isNamed || sample.table.declared?.space?.kind === "geographic" };
}

function findPosition(pool: ColumnPool): void {
  const { chosen, options, sample } = pool;
  const isDegrees = (column: number): boolean =>
    pool.isNumeric(column) || !Number.isNaN(parseAngle(sample.cells(column)[0]));
  const x = chosen.x ?? pool.named("x", pool.isNumeric);
  const y = chosen.y ?? pool.named("y", pool.isNumeric);
  let longitude = chosen.x ?? pool.named("longitude", isDegrees);
  let latitude = chosen.y ?? pool.named("latitude", isDegrees);
  const isPlainX = pool.score(x, "x") === EXACT_SCORE;
  const isSettled =
    (chosen.x ?? chosen.y) !== undefined ||
    Math.min(pool.score(longitude, "longitude"), pool.score(latitude, "latitude")) > WORD_SCORE;
  if (!isSettled && !(isPlainX && y !== undefined)) [longitude, latitude] = bestPair(pool) ?? [longitude, latitude];
  if (longitude !== undefined && latitude !== undefined && !(isPlainX && y !== undefined)) {
    chosen.x = longitude;
    chosen.y = latitude;
  } else if (x !== undefined && (y !== undefined || isPlainX)) {
    chosen.x = x;
    chosen.y = y;
  }
  if (options.y === "none") chosen.y = undefined;
  if (chosen.y !== undefined && pool.isOpen("z")) chosen.z = pool.named("z", pool.isNumeric);
  if (chosen.x !== undefined) return;
  if (pool.isOpen("position") && !pool.isExported) findPositionCells(pool);
  if (chosen.position !== undefined) return;
  const lone = longitude ?? latitude;
  if (lone !== undefined) {
    pool.findings.warn(
      `${sample.names([lone])} has no partner, so positions were not read. Name both with --x and --y.`,
    );
  }
  if (pool.isOpen("place")) chosen.place = pool.named("place", (column) => pool.repeats(column, 0.5, 1));
}

/** What two names have around "lon" and "lat", if that is the same: "s" for "slon" and "slat". */
function sharedAffix(longitude: string, latitude: string): string | undefined {
  const [, before, after] = /^(.*)lat(?:itud(?:ine|e|o)?)?(.*)$/.exec(keyOf(latitude)) ?? [];
  if (before === undefined) return undefined;
  const key = keyOf(longitude);
  const middle =
    key.startsWith(before) && key.endsWith(after) ? key.slice(before.length, key.length - after.length) : "";
  return /^(?:lon|long|lng|longitud(?:ine|e|o)?)$/.test(middle) ? before + after : undefined;
}

/** Among several pairs of a longitude and a latitude, the one whose names say that the event happened there. */
function bestPair(pool: ColumnPool): [number, number] | undefined {
  const { header, sample, findings } = pool;
  const named = (pattern: RegExp): number[] =>
    pool
      .unused()
      .filter((column) => pattern.test(keyOf(header[column])))
      .slice(0, 20);
  const isWithin = (column: number, most: number): boolean =>
    spaced(sample.cells(column), 50).some((cell) => Math.abs(parseAngle(cell)) <= most);
  const pairs = named(/lat/)
    .flatMap((y) =>
      named(/lon|lng/).flatMap((x) => {
        const affix = sharedAffix(header[x], header[y]);
        if (affix === undefined || !isWithin(x, 360) || !isWithin(y, 90)) return [];
        return [{ x, y, merit: Number(WHERE_IT_HAPPENED.test(affix)) - 2 * Number(ELSEWHERE.test(affix)), affix }];
      }),
    )
    .filter(({ affix }) => !/err|unc/.test(affix))
    .sort((left, right) => right.merit - left.merit);
  if (pairs.length === 0) return undefined;
  const [best, ...others] = pairs;
  for (const { x, y, merit } of others.slice(0, 3)) {
    const flags = findings.offer(`Positions from ${sample.names([x, y])}`, {
      x: sample.reference(x),
      y: sample.reference(y),
    });
    if (merit >= Math.min(0, best.merit)) {
      findings.warn(
        `Took positions from ${sample.names([best.x, best.y])}, and not from ${sample.names([x, y])}. Pass ${flags} to read those.`,
      );
    }
  }
  return [best.x, best.y];
}

/** The pairs in a column, if most of its cells hold one. */
function pairsIn({ sample }: ColumnPool, column: number): CoordinatePair[] | undefined {
  if (sample.kind(column) === "number" || !spaced(sample.cells(column), 20).some(parsePair)) return undefined;
  const cells = spaced(sample.cells(column), 500);
  const pairs = cells.flatMap((cell) => parsePair(cell) ?? []);
  return 2 * pairs.length > cells.length ? pairs : undefined;
}

function findPositionCells(pool: ColumnPool): void {
  const key = (column: number): string => keyOf(pool.header[column]);
  const candidates = pool.unused().filter((column) => {
    const pairs = pairsIn(pool, column);
    const hasDecimals = ({ first, second }: CoordinatePair): boolean =>
      !Number.isInteger(first) && !Number.isInteger(second);
    return (
      pairs && (NAMES_A_POSITION.test(key(column)) || mostly(pairs, (pair) => pair.isOrdered || hasDecimals(pair)))
    );
  });
  const merit = (column: number): number =>
    Number(NAMES_A_POSITION.test(key(column))) - 2 * Number(ELSEWHERE.test(key(column)));
  const [best, ...others] = candidates.sort((left, right) => merit(right) - merit(left));
  if (best === undefined) return;
  if (NAMES_A_POSITION.test(key(best))) pool.chosen.position = best;
  else pool.guess("position", best, "for its content");
  if (others.length === 0) return;
  pool.findings.warn(
    `Took positions from ${pool.sample.names([best])}, and not from ${pool.sample.names(others)}. Pass ${pool.offer("position", others)} to read those.`,
  );
}

/** Whether the pairs in one cell are degrees, and which comes first: by their range, else by the name, else by custom. */
function kindOfCells(pool: ColumnPool, column: number): PositionKind {
  const { options, findings, sample } = pool;
  const pairs = pairsIn(pool, column) ?? [];
  const name = wordsOf(pool.header[column]).join(" ");
  const isWithin = (side: "first" | "second", most: number): boolean =>
    pairs.length === 0 || mostly(pairs, (pair) => Math.abs(pair[side]) <= most);
  const mayBeLatitude = { first: isWithin("first", 90), second: isWithin("second", 90) };
  const fits = isWithin("first", 360) && isWithin("second", 360) && (mayBeLatitude.first || mayBeLatitude.second);
  const isWhole =
    pairs.length > 1 && pairs.every(({ first, second }) => Number.isInteger(first) && Number.isInteger(second));
  const isOrdered = pairs.length > 0 && pairs.every((pair) => pair.isOrdered);
  const seemsGeographic = fits && !/\bx ?y\b/.test(name) && (isOrdered ? mayBeLatitude.second : !isWhole);
  const isGeographic = options.coordinates ? options.coordinates === "geographic" : seemsGeographic;
  if (!isGeographic || isOrdered || options.positionOrder) return { isGeographic, order: options.positionOrder };
  if (mayBeLatitude.first !== mayBeLatitude.second)
    return { isGeographic, order: mayBeLatitude.first ? "lat-lon" : "lon-lat" };
  if (/lat.*(?:lon|lng)/.test(name)) return { isGeographic, order: "lat-lon" };
  if (/(?:lon|lng).*lat/.test(name)) return { isGeographic, order: "lon-lat" };
  // GeoJSON's lists, under its name for them, have the longitude first.
  const isList = /coordinates|geometry/.test(name) && String(sample.cells(column)[0]).trim().startsWith("[");
  const swap = findings.offer(`${isList ? "Latitude" : "Longitude"} first`, {
    positionOrder: isList ? "lat-lon" : "lon-lat",
  });
  const plane = findings.offer("Positions on a plane", { coordinates: "euclidean" });
  findings.warn(
    `${sample.names([column])} was read as ${isList ? "longitude, then latitude" : "latitude, then longitude"}. Pass ${swap} for the other order, or ${plane} for x and y.`,
  );
  return { isGeographic, order: isList ? "lon-lat" : "lat-lon" };
}
