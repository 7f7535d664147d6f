export { type Calendar, CyclicCalendar, dayFactor, FLAT_CALENDAR, SLOTS, withoutSpans } from "./calendar";
export { countDays, type Stream } from "./daily-counts";
export { type Days, dateOf, localDays, periodicDays, weekdayOf, YEAR_DAYS } from "./days";
export { findPeriod } from "./find-period";
export { describeCycles, fitCalendar } from "./fit-calendar";
export { describeGuess, type Holidays, holidaysOf } from "./holidays";
export { findUnexplainedGaps } from "./outages";
