import { warningsOf } from "@aftershock/questions/answer";
import { warn } from "../output";
import type { Answered, Asking } from "./asking";

export function isOnServer({ flags }: Asking): boolean {
  return flags.run !== undefined || flags.namedModel !== undefined || flags.dataset !== undefined;
}

/** Answers a question, here or on a server as its flags say, and prints its warnings. */
export async function ask<Result>(asking: Asking): Promise<Answered<Result>> {
  const answered = isOnServer(asking)
    ? await (await import("./ask-server")).askServer(asking)
    : await (await import("./ask-here")).askHere(asking);
  for (const warning of warningsOf(answered.result)) warn(warning);
  return answered as Answered<Result>;
}
