// A log as one stream, and its calendar. This loads no model, so searches and monitors can use it.
export { poolSequences } from "./pooled-stream";
export { fitStreamClock, type StreamClock } from "./stream-clock";
