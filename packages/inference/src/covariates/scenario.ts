import { InputError, listNames, quoted } from "@aftershock/base";
import {
  type CovariateTable,
  columnNamed,
  type EventLog,
  LocalCalendar,
  parseTime,
  type TimeSpan,
  UNIT_MILLISECONDS,
  withCovariateValue,
  yesOrNo,
} from "@aftershock/events";
import type { Model } from "@aftershock/process";
import { categoriesOf } from "@aftershock/process/covariates";
import { logRecordedUntil, recordedUntil } from "../forecasting/observed";
import type { ForecastRequest } from "../forecasting/results";

const SETTING = /^(.+?)=(.*?)(?:@(.+?)\.\.(.+))?$/s;

/**
 * A log whose covariates take these values over a forecast's horizon. A setting is "promotion=yes", or for a part of
 * the horizon "rain=5@2024-03-01..2024-03-08". The past is never changed. With a model, only what it learned can be set.
 */
export function withScenario(
  data: EventLog,
  settings: string[],
  request: Pick<ForecastRequest, "horizon" | "at" | "elapsed">,
  model?: Pick<Model, "covariates">,
): EventLog {
  if (settings.length === 0) return data;
  if (model && !model.covariates) throw new InputError("The model was fitted without covariates, so none can be set.");
  const ahead = timeAhead(data, request);
  let table = data.covariates ?? emptyTable(ahead, model);
  const names = [...new Set(model?.covariates?.map(({ column }) => column) ?? table.columns.map(({ name }) => name))];
  for (const setting of settings) {
    const [, written, text, from, to] = SETTING.exec(setting) ?? [];
    if (!written) {
      throw new InputError(`${quoted(setting)} does not set a covariate. Write promotion=yes, or rain=5@FROM..TO.`);
    }
    const name = written.trim();
    const column = names.includes(name) ? columnNamed(table.columns, name) : undefined;
    if (!column) throw new InputError(`There is no covariate ${quoted(name)} to set. There are ${listNames(names)}.`);
    const own = Array.isArray(column.values) ? [...new Set(column.values)].filter(Boolean) : [];
    const value = parseValue(name, text.trim(), model?.covariates ? categoriesOf(model.covariates, name) : own);
    const timeOf = (moment: string): number => parseTime(moment, data.clock, `The time in ${quoted(setting)}`);
    const span = from ? { start: Math.max(ahead.start, timeOf(from)), end: Math.min(ahead.end, timeOf(to)) } : ahead;
    if (!(span.start < span.end)) throw new InputError(`The span of ${quoted(setting)} holds none of the horizon.`);
    table = withCovariateValue(table, name, value, span);
  }
  return { ...data, covariates: table };
}

function parseValue(name: string, text: string, categories: string[]): number | string {
  if (categories.includes(text)) return text;
  if (categories.length > 0) {
    throw new InputError(`${quoted(name)} has no category ${quoted(text)}. It has ${listNames(categories)}.`);
  }
  const value = yesOrNo(text) ?? (text === "" ? Number.NaN : Number(text));
  if (Number.isFinite(value)) return value;
  throw new InputError(`${quoted(name)} takes a number, yes or no, and not ${quoted(text)}.`);
}

function emptyTable({ start }: TimeSpan, model: Pick<Model, "covariates"> | undefined): CovariateTable {
  const terms = model?.covariates;
  if (!terms) throw new InputError("The data have no covariates to set. Pass --covariates with their past values.");
  const columns = [...new Set(terms.map(({ column }) => column))].map((name) => ({
    name,
    values: categoriesOf(terms, name).length > 0 ? [] : new Float64Array(0),
  }));
  return { name: "the scenario", starts: new Float64Array(0), end: start, columns };
}

function timeAhead(data: EventLog, request: Pick<ForecastRequest, "horizon" | "at" | "elapsed">): TimeSpan {
  const { horizon, at, elapsed = 0 } = request;
  const { clock, sequences } = data;
  const origin = at ?? logRecordedUntil(data);
  const end = origin + elapsed + horizon;
  if (clock.kind === "number") {
    if (at !== undefined || sequences.every((sequence) => recordedUntil(sequence) === origin))
      return { start: origin, end };
    throw new InputError("These sequences end at different times, and a scenario needs one origin. Pass --at.");
  }
  // Events with a date and no time of day stand for all of that day, and a forecast by periods begins with the next.
  const calendar = new LocalCalendar(clock);
  const isDate =
    calendar.wallAt(origin) % UNIT_MILLISECONDS.day === 0 && sequences.some(({ times }) => times.includes(origin));
  const start = isDate ? calendar.nextBoundary(origin, "day") : origin;
  return { start, end: calendar.nextBoundary(end + (start - origin), "hour") };
}
