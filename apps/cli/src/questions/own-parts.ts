import type { OwnParts } from "./asking";

/** By question, for the commands that write files of their own kinds. Every other command needs no code. */
export const OWN_PARTS: Record<string, OwnParts | undefined> = {};
