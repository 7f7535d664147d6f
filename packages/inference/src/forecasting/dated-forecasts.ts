import { formatTime } from "@aftershock/events";
import type { MagnitudeTable } from "../magnitudes/results";
import { datedMagnitudeTable } from "../magnitudes/table";
import { formatNextEvents, type NextEventsForecast } from "../next-events/results";
import type { Forecast, Forecasts, PeriodForecast, SamplePath, TotalForecast } from "./results";

type Time = number | string;

type Dated<Span extends PeriodForecast> = Omit<Span, "from" | "to" | "periods"> & {
  from: Time;
  to: Time;
  periods?: (Omit<PeriodForecast, "from" | "to"> & { from: Time; to: Time })[];
};

export interface DatedForecast
  extends Omit<Dated<Forecast>, "times" | "paths" | keyof NextEventsForecast>,
    Partial<NextEventsForecast<Time>> {
  times: Time[];
  paths: (Omit<SamplePath, "times"> & { times: Time[] })[];
}

export interface DatedForecasts extends Omit<Forecasts, "forecasts" | "total" | "trainedUntil" | "magnitudeTable"> {
  forecasts: DatedForecast[];
  total?: Dated<TotalForecast>;
  magnitudeTable?: MagnitudeTable<Time>;
  trainedUntil?: Time | null;
}

/** Forecasts as JSON shows them: times on a clock of dates become ISO 8601 strings, and lengths stay numbers. */
export function datedForecasts(result: Forecasts): DatedForecasts {
  const format = (time: number): Time => formatTime(time, result.clock);
  const ends = ({ from, to }: PeriodForecast): { from: Time; to: Time } => ({ from: format(from), to: format(to) });
  const dated = <Span extends PeriodForecast & Pick<Forecast, "periods">>(span: Span): Dated<Span> => ({
    ...span,
    ...ends(span),
    ...(span.periods && { periods: span.periods.map((period) => ({ ...period, ...ends(period) })) }),
  });
  const forecasts = result.forecasts.map((forecast) => ({
    ...dated(forecast),
    ...(forecast.next && formatNextEvents({ next: forecast.next, nextPaths: forecast.nextPaths ?? [] }, format)),
    times: forecast.times.map(format),
    paths: forecast.paths.map((path) => ({ ...path, times: path.times.map(format) })),
  }));
  const { total, trainedUntil, magnitudeTable } = result;
  return {
    ...result,
    forecasts,
    ...(total && { total: dated(total) }),
    ...(magnitudeTable && { magnitudeTable: datedMagnitudeTable(magnitudeTable, result.clock) }),
    ...(typeof trainedUntil === "number" && { trainedUntil: format(trainedUntil) }),
  };
}
