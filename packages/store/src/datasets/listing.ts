// Every append makes a version, which can be named for good. So that a feed does not flood the list of versions, the
// list shows of a row of small appends only the first few, the last of each day, and those that gave a warning.

import type { Dataset, DatasetVersion, Prisma } from "../generated/client";

/** An append of at most this many events is small. */
const SMALL_APPEND = 1000;
const LISTED_IN_A_ROW = 10;
const DAY_MS = 86_400_000;

type Made = Pick<DatasetVersion, "change" | "addedEvents" | "createdAt"> &
  Partial<Pick<DatasetVersion, "revisedEvents" | "removedEvents" | "warnings">>;

interface Listing {
  place: Pick<DatasetVersion, "streak" | "listed" | "foldedVersions">;
  /** Whether the version before it was unlisted, and is now to be listed as the last of its day or its row. */
  listsPrevious: boolean;
}

/** `isChained` says that the version is made of the chunks of `previous` and its own. */
export function placeInList(previous: DatasetVersion, made: Made, isChained: boolean): Listing {
  const { change, addedEvents, revisedEvents = 0, removedEvents = 0, warnings = [], createdAt } = made;
  const isSmall =
    isChained && change === "APPENDED" && removedEvents === 0 && addedEvents + revisedEvents <= SMALL_APPEND;
  const streak = isSmall ? previous.streak + 1 : 0;
  const dayOf = (time: Date): number => Math.floor(time.getTime() / DAY_MS);
  const listsPrevious = !previous.listed && (!isSmall || dayOf(createdAt) !== dayOf(previous.createdAt));
  const foldedVersions = previous.listed || listsPrevious ? 0 : previous.foldedVersions + 1;
  const listed = streak <= LISTED_IN_A_ROW || warnings.length > 0;
  return { place: { streak, listed, foldedVersions }, listsPrevious };
}

/** What the activity log says of a version. A stretch of unlisted ones has one entry, at its first. */
export function activityDetail({ listed, foldedVersions, note, number }: DatasetVersion): string | undefined {
  if (listed) return `${note}, version ${number}`;
  return foldedVersions === 0 ? `Further small appends, from version ${number} on` : undefined;
}

export function listedVersions({ id, latestVersion }: Dataset): Prisma.DatasetVersionWhereInput {
  return {
    OR: [
      { datasetId: id, listed: true },
      { datasetId: id, number: latestVersion },
    ],
  };
}
