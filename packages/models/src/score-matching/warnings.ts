import type { EventLog } from "@aftershock/events";
import type { ObjectiveName } from "@aftershock/process";

/** What a user must be told before fitting `train` by this objective. */
export function objectiveWarnings(objective: ObjectiveName, train: EventLog): string[] {
  if (objective === "sm") {
    return [
      "Plain score matching (sm) is inconsistent for point processes: its error does not vanish as data grows. " +
        "It is here for comparison; use wsm or mle for results.",
    ];
  }
  if (objective === "wsm" && train.sequences.some((sequence) => sequence.window?.end === undefined)) {
    return [
      "The data has no observation window, so wsm treats each sequence as a fixed number of events " +
        "(the remedy of Cao et al., appendix D.1). If the window is known, give its start and end.",
    ];
  }
  return [];
}
