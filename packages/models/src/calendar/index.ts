export { type Calendar, FLAT_CALENDAR, withoutSpans } from "./calendar";
export type { Stream } from "./daily-counts";
export { type Days, localDays, periodicDays } from "./days";
export { findPeriod } from "./find-period";
export { type CalendarFit, type CalendarSettings, describeCycles, fitCalendar } from "./fit-calendar";
export { type Holidays, holidaysOf } from "./holidays";
export { findUnexplainedGaps } from "./outages";
