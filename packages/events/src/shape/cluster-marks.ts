import { counted, InputError, Random } from "@aftershock/base";
import type { EventLog, EventSequence } from "../event-log";
import { MISSING_MARK } from "../read/row-event";

type Point = number[];

const MOST_POINTS = 10_000;
const MOST_ROUNDS = 50;

/**
 * Replaces the marks by `count` clusters of the positions (seeded k-means++), numbered from the largest. Longitudes and
 * latitudes are clustered on the sphere, so the date line divides nothing.
 */
export function clusterMarks(log: EventLog, count: number): EventLog {
  return markByCentres(log, clusterCentres(log, count));
}

/** The centres that `clusterMarks` finds: in the log's coordinates, or on the unit sphere for degrees. */
export function clusterCentres(log: EventLog, count: number): Point[] {
  const pointOf = pointsIn(log);
  const located = log.sequences.reduce(
    (sum, { positions = [[]] }) => sum + positions[0].filter(Number.isFinite).length,
    0,
  );
  const stride = Math.ceil(located / MOST_POINTS);
  const points: Point[] = [];
  let seen = 0;
  for (const sequence of log.sequences) {
    for (const [index, x] of sequence.positions?.[0].entries() ?? [])
      if (!Number.isNaN(x) && seen++ % stride === 0) points.push(pointOf(sequence, index));
  }
  return findCentres(points, count);
}

/** Gives each event the mark of the nearest of these centres. */
export function markByCentres(log: EventLog, centres: Point[]): EventLog {
  const pointOf = pointsIn(log);
  const sequences = log.sequences.map((sequence) => ({
    ...sequence,
    marks: sequence.marks.map((_, index) => nearest(centres, pointOf(sequence, index))),
  }));
  const marks = centres.map((_, cluster) => `cluster ${cluster + 1}`);
  if (sequences.some((sequence) => sequence.marks.includes(centres.length))) marks.push(MISSING_MARK);
  return { ...log, marks, sequences };
}

function pointsIn({ space }: EventLog): (sequence: EventSequence, index: number) => Point {
  if (!space || space.kind === "places")
    throw new InputError("--cluster-marks needs positions. Name their columns with --x and --y.");
  return ({ positions = [] }, index) => {
    if (space.kind === "euclidean") return positions.map((axis) => axis[index]);
    const [longitude, latitude] = [positions[0][index], positions[1][index]].map(
      (degrees) => (degrees * Math.PI) / 180,
    );
    return [Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude)];
  };
}

function findCentres(points: Point[], count: number): Point[] {
  const random = new Random(count);
  let centres: Point[] = [];
  const distances = points.map(() => Number.POSITIVE_INFINITY);
  while (centres.length < count) {
    if (!distances.some((distance) => distance > 0)) {
      throw new InputError(
        `--cluster-marks ${count} is too many: the events have ${counted(centres.length, "different position")}.`,
      );
    }
    const centre = points[centres.length === 0 ? random.integer(points.length) : random.categorical(distances)];
    centres.push(centre);
    for (const [index, point] of points.entries())
      distances[index] = Math.min(distances[index], squaredDistance(point, centre));
  }
  let sizes: number[] = [];
  for (let round = 0, isMoving = true; round < MOST_ROUNDS && isMoving; round++) {
    const sums = centres.map((centre) => centre.map(() => 0));
    sizes = centres.map(() => 0);
    for (const point of points) {
      const cluster = nearest(centres, point);
      sizes[cluster]++;
      for (const [axis, value] of point.entries()) sums[cluster][axis] += value;
    }
    const moved = sums.map((sum, cluster) =>
      sizes[cluster] > 0 ? sum.map((value) => value / sizes[cluster]) : centres[cluster],
    );
    isMoving = moved.some((centre, cluster) => squaredDistance(centre, centres[cluster]) > 0);
    centres = moved;
  }
  return [...centres.keys()].sort((left, right) => sizes[right] - sizes[left]).map((cluster) => centres[cluster]);
}

/** The index of the nearest centre; one past the last for a missing position. */
function nearest(centres: Point[], point: Point): number {
  let best = centres.length;
  let least = Number.POSITIVE_INFINITY;
  for (let cluster = 0; cluster < centres.length; cluster++) {
    const distance = squaredDistance(centres[cluster], point);
    if (distance < least) [best, least] = [cluster, distance];
  }
  return best;
}

function squaredDistance(from: Point, to: Point): number {
  let sum = 0;
  for (let axis = 0; axis < from.length; axis++) sum += (from[axis] - to[axis]) ** 2;
  return sum;
}
