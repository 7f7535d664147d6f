export * from "./event-log";
export { InputError } from "./input-error";
export { Random } from "./random";
