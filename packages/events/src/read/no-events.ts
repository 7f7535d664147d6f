import { InputError } from "@aftershock/base";

/** The rows could be read, but give no event: conditions leave them all out, or all count 0. An append allows that. */
export class NoEvents extends InputError {}

/** The file has a header and nothing under it. With an observation window, that says that nothing happened. */
export class NoRows extends InputError {}
