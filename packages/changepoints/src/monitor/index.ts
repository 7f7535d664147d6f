export { type Alarm, type AlarmCourse, alarmsOf } from "./alarms";
export { type DatedMonitoring, datedMonitoring, withShownTimes } from "./dated";
export type { AlarmKind } from "./episodes";
export { Feed } from "./feed";
export { type Monitoring, type MonitorRequest, monitor } from "./monitor";
export { baselineWarnings, describeBaseline, TOO_FEW_EVENTS } from "./notes";
export { addExpected, periodsOf, type WatchedPeriod } from "./periods";
export { liveReach } from "./reach";
export { Watch, type WatchState } from "./watch";
