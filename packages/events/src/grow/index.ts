export { type AppendOptions, appendEvents, repeatsIds, withoutIds, withoutRepeatedIds } from "./append";
export { type ChangedEvents, type GrowingData, readingZone } from "./dataset";
export { DistantEvents } from "./distance";
export { type AppendedFile, readAppended, renameMarks } from "./read-appended";
export { type Removal, removeEvents } from "./remove";
export { sameReading } from "./same-reading";
export { type CalendarChange, setCalendar } from "./set-calendar";
export { joinWindows, streamsOf, windowsOf } from "./streams";
