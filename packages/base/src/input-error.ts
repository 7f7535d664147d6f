/**
 * The caller's data or options are at fault, and trying again will not help. The message says what was wrong, where,
 * and what to do. The command line exits with 2 on it, the API returns it as data, and workers do not retry it.
 */
export class InputError extends Error {
  override readonly name: string = "InputError";
}
