import { scheduleRecord } from "@aftershock/questions/forecast-record/schema";
import { forecastRecordViews } from "@aftershock/questions/forecast-record/views";
import { builder } from "../graphql/builder";
import { resultRefOf } from "../questions/result-types";
import { ScheduleType } from "./schedule";

const ScheduleRecordType = resultRefOf(scheduleRecord);

builder.objectFields(ScheduleRecordType, (t) => ({
  result: t.field({
    type: "JSON",
    description: "All of it as JSON, as the command prints it.",
    resolve: (record) => record,
  }),
  views: t.field({
    type: "JSON",
    description: "Its sentences, tables and figures as data.",
    resolve: (record) => forecastRecordViews(record),
  }),
}));

builder.objectField(ScheduleType, "record", (t) =>
  t.field({
    type: ScheduleRecordType,
    nullable: true,
    description: "Its forecasts, scored against the dataset as it is now. Null if that is no longer shared.",
    resolve: async ({ id: scheduleId, datasetId }, _, context) =>
      (await context.may("dataset:read", datasetId)) ? context.compute("forecastRecord", { scheduleId }) : null,
  }),
);
