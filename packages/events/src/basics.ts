// What the command line needs before it knows which command runs. It loads no reader, so that help comes quickly.

export type { EndsEvidence } from "./cases";
export type { LogDescription } from "./describe";
export type { LoadedData, ReadReport } from "./event-data";
export { type Clock, countEvents } from "./event-log";
export { parseReadOptions, READ_OPTION_FIELDS, type ReadOptions } from "./read-options";
export { formatDuration, parseDuration } from "./time/clock";
export { OUTPUT_FORMATS, type OutputFormat } from "./write/output-formats";
