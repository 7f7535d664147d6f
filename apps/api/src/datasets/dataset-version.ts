import { formatTime, type Space, type TimeSpan } from "@aftershock/events";
import {
  type Dataset,
  type DatasetVersion,
  FieldError,
  listedVersions,
  summaryOf,
  type VersionChange,
} from "@aftershock/store";
import { loadActor, UserType } from "../accounts/user";
import { builder } from "../graphql/builder";
import { connectionOf, type Order, pageArgs, paginate } from "../graphql/connection";
import type { Context } from "../graphql/context";
import { groupLoader, rowLoader } from "../graphql/loaders";
import { ClockType, timeOut } from "./clock";

export const loadVersion = rowLoader((db, where) => db.datasetVersion.findMany({ where }));

const loadByNumber = groupLoader(
  (db, keys) => {
    const pairs = keys
      .map((key) => key.split(" "))
      .map(([datasetId, number]) => ({ datasetId, number: Number(number) }));
    return db.datasetVersion.findMany({ where: { OR: pairs } });
  },
  (version) => `${version.datasetId} ${version.number}`,
);

/** A dataset's version by its number, by default the newest. */
export async function findVersion(context: Context, dataset: Dataset, number?: number | null): Promise<DatasetVersion> {
  const [version] = await loadByNumber(context, `${dataset.id} ${number ?? dataset.latestVersion}`);
  if (version) return version;
  throw new FieldError("version", `The dataset has no version ${number}. Its newest is ${dataset.latestVersion}.`);
}

const MarkCountType = builder.objectRef<{ name: string; count: number }>("MarkCount").implement({
  description: "A kind of event, and how often it occurs.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "The mark." }),
    count: t.exposeInt("count", { description: "Its events." }),
  }),
});

export const SpaceType = builder.objectRef<Space>("Space").implement({
  description: "What a dataset's positions mean.",
  fields: (t) => ({
    kind: t.exposeString("kind", { description: "`geographic` (longitude, latitude), `euclidean` or `places`." }),
    dimensions: t.exposeInt("dimensions", { description: "The number of coordinates." }),
    places: t.stringList({
      nullable: true,
      description: "For discrete places, their names. An event's `x` is an index into these.",
      resolve: (space) => (space.kind === "places" ? space.places : null),
    }),
  }),
});

const VersionChangeType = builder.enumType("VersionChange", {
  description: "What made a dataset version.",
  values: {
    IMPORTED: { value: "IMPORTED" as VersionChange, description: "It is the first." },
    APPENDED: { value: "APPENDED" as VersionChange, description: "Events were added or revised." },
    REMOVED: { value: "REMOVED" as VersionChange, description: "The events of a span were removed." },
    REVERTED: { value: "REVERTED" as VersionChange, description: "An earlier version was restored." },
    CALENDAR: { value: "CALENDAR" as VersionChange, description: "The zone, holidays or unobserved spans were set." },
    COVARIATES: { value: "COVARIATES" as VersionChange, description: "Its table of covariates was set or taken away." },
  },
});

const UnobservedSpanType = builder.objectRef<Record<keyof TimeSpan, number | string>>("UnobservedSpan").implement({
  description: "A time in which nothing was recorded.",
  fields: (t) => ({
    start: t.expose("start", { type: "EventTime", description: "Its first moment." }),
    end: t.expose("end", { type: "EventTime", description: "The first moment after it." }),
  }),
});

export const DatasetVersionType = builder.objectRef<DatasetVersion>("DatasetVersion");

DatasetVersionType.implement({
  description: "A dataset's events as they stood after one change. It never changes.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    number: t.exposeInt("number", { description: "Counts from 1." }),
    eventCount: t.exposeInt("eventCount", { description: "Its events." }),
    sequenceCount: t.exposeInt("sequenceCount", { description: "Its sequences, empty ones included." }),
    addedEvents: t.exposeInt("addedEvents", { description: "The events that the version before it lacks." }),
    skippedEvents: t.exposeInt("skippedEvents", { description: "Appended events that were there already." }),
    revisedEvents: t.exposeInt("revisedEvents", {
      description: "Events that have other values than in the version before.",
    }),
    removedEvents: t.exposeInt("removedEvents", { description: "The events of the version before that it lacks." }),
    change: t.expose("change", { type: VersionChangeType, description: "What made it." }),
    note: t.exposeString("note", { description: "The change in words. It may be empty." }),
    foldedVersions: t.exposeInt("foldedVersions", {
      description: "How many small appends just before it `datasetVersions` leaves out, unless it is asked for `all`.",
    }),
    unobserved: t.field({
      type: [UnobservedSpanType],
      description: "When nothing was recorded, in order.",
      resolve: (version) => {
        const { unobserved = [], clock } = summaryOf(version);
        return unobserved.map(({ start, end }) => ({ start: formatTime(start, clock), end: formatTime(end, clock) }));
      },
    }),
    marks: t.field({
      type: [MarkCountType],
      description: "Its marks, in the order that mark indices follow.",
      resolve: (version) => {
        const { marks, markCounts } = summaryOf(version);
        return marks.map((name, index) => ({ name, count: markCounts[index] }));
      },
    }),
    clock: t.field({ type: ClockType, description: "What its times mean.", resolve: (v) => summaryOf(v).clock }),
    space: t.field({
      type: SpaceType,
      nullable: true,
      description: "What its positions mean, if it has any.",
      resolve: (version) => summaryOf(version).space,
    }),
    hasMagnitudes: t.boolean({ description: "Whether events have sizes.", resolve: (v) => summaryOf(v).hasMagnitudes }),
    hasIds: t.boolean({ description: "Whether events have ids.", resolve: (v) => summaryOf(v).hasIds ?? false }),
    start: t.field({
      type: "EventTime",
      nullable: true,
      description: "The time of its first event.",
      resolve: (version) => timeOut(summaryOf(version).start, summaryOf(version).clock),
    }),
    end: t.field({
      type: "EventTime",
      nullable: true,
      description: "The time of its last event.",
      resolve: (version) => timeOut(summaryOf(version).end, summaryOf(version).clock),
    }),
    ties: t.int({
      description: "Events at the same time as the one before them in their sequence.",
      resolve: (version) => summaryOf(version).ties,
    }),
    isSplit: t.boolean({
      description: "Whether it came as train, dev and test files. Runs keep that split unless they give their own.",
      resolve: (version) => summaryOf(version).partition !== undefined,
    }),
    warnings: t.exposeStringList("warnings", { description: "What the reader noticed in this version's files." }),
    readOptions: t.expose("readOptions", {
      type: "JSON",
      description: "The `ReadOptions` that its file was read with.",
    }),
    readReport: t.expose("readReport", {
      type: "JSON",
      nullable: true,
      description: "What the reader chose: `{format, header, columns, settings, rows, ties, resolution}`.",
    }),
    createdBy: t.field({
      type: UserType,
      nullable: true,
      description: "Who made it.",
      resolve: ({ createdById }, _, context) => loadActor(context, createdById),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was made." }),
  }),
});

const BY_NUMBER: Order = { column: "number", direction: "desc", holds: "number" };

const DatasetVersionConnection = connectionOf(DatasetVersionType);

builder.queryFields((t) => ({
  datasetVersion: t.field({
    type: DatasetVersionType,
    description: "A dataset version.",
    args: { id: t.arg.id({ required: true, permission: "datasetVersion:read", description: "The version." }) },
    resolve: (_, { id }, context) => loadVersion(context, id),
  }),
  datasetVersions: t.field({
    type: DatasetVersionConnection,
    description:
      "A dataset's versions, the newest first. Of a row of small appends it lists the first ten, the last of each day, and those with a warning.",
    args: {
      datasetId: t.arg.id({ required: true, permission: "dataset:read", description: "The dataset." }),
      since: t.arg({ type: "DateTime", description: "Only those made at or after this time." }),
      all: t.arg.boolean({ description: "List every small append too." }),
      ...pageArgs(t.arg),
    },
    resolve: async (_, { datasetId, since, all, ...page }, { db }) => {
      const chosen = all
        ? { datasetId }
        : listedVersions(await db.dataset.findUniqueOrThrow({ where: { id: datasetId } }));
      const where = { ...chosen, ...(since && { createdAt: { gte: since } }) };
      return paginate<DatasetVersion>(db.datasetVersion, { where }, { ...page, orderBy: BY_NUMBER });
    },
  }),
}));
