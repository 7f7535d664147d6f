import type { Clock, CovariateSummary } from "@aftershock/events";
import { type CovariateTableRow, summaryOf } from "@aftershock/store";
import { ClockType } from "../datasets/clock";
import { DatasetVersionType } from "../datasets/dataset-version";
import { builder } from "../graphql/builder";
import { connectionOf, pageArgs, paginate } from "../graphql/connection";
import { rowLoader } from "../graphql/loaders";
import { ColumnSummaryType } from "./column-summary";

const omit = { bytes: true } as const;
const loadTable = rowLoader((db, where) => db.covariateTable.findMany({ where, omit }));
const contentsOf = ({ summary }: CovariateTableRow) => summary as unknown as CovariateSummary;

const CovariateTableType = builder.objectRef<CovariateTableRow>("CovariateTable").implement({
  description: "Values that change over time and may drive the rate of events, such as the weather. It never changes.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    name: t.exposeString("name", { description: "The name of its file." }),
    clock: t.field({ type: ClockType, description: "What its times mean.", resolve: ({ clock }) => clock as Clock }),
    rowCount: t.int({ description: "Its rows.", resolve: (table) => contentsOf(table).rows }),
    start: t.field({
      type: "EventTime",
      description: "When its first row begins.",
      resolve: (table) => contentsOf(table).start,
    }),
    end: t.field({
      type: "EventTime",
      description: "When its last row ends.",
      resolve: (table) => contentsOf(table).end,
    }),
    columns: t.field({
      type: [ColumnSummaryType],
      description: "Its covariates.",
      resolve: (table) => contentsOf(table).columns,
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was uploaded." }),
  }),
});

builder.objectField(DatasetVersionType, "covariates", (t) =>
  t.field({
    type: CovariateTableType,
    nullable: true,
    description: "The table that runs, forecasts and schedules on this version read.",
    resolve: (version, _, context) => {
      const { covariateTableId } = summaryOf(version);
      return covariateTableId ? loadTable(context, covariateTableId) : null;
    },
  }),
);

const CovariateTableConnection = connectionOf(CovariateTableType);

builder.queryField("covariateTables", (t) =>
  t.field({
    type: CovariateTableConnection,
    description: "A project's tables of covariates, the newest first.",
    args: {
      projectId: t.arg.id({ required: true, permission: "project:read", description: "The project." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { projectId, ...page }, { db }) =>
      paginate<CovariateTableRow>(db.covariateTable, { where: { projectId }, omit }, page),
  }),
);
