import { z } from "zod";
import { eventTime, field, record } from "../fields";

export const nextEventsInput = field(
  z.int().min(1).optional(),
  "With a model: forecast this many events one by one, as the best single guess and sampled paths. It needs no horizon.",
);

const guessedEvent = record("GuessedEvent", "One event of the best single guess at what comes next.", {
  time: field(eventTime, "The median of its time."),
  mark: field(z.string(), "Marks are dealt out so that each comes about as often as it is expected to."),
  markProbability: field(z.number(), "The chance that the event in this place has that mark."),
  earliest: field(eventTime, "The lower end of its time's 90% interval."),
  latest: field(eventTime.nullable(), "The upper end. Null where it may well never come."),
  probability: field(z.number(), "The chance that the sequence has this many more events at all."),
});

export const nextResult = field(
  z.array(guessedEvent).optional(),
  "With `events`: the best single guess. It is shorter if the sequence will most likely have ended by then.",
);

export const nextEventsMembers = {
  events: field(z.int().optional(), "How many next events were asked for."),
  isHorizonChosen: field(
    z.boolean().optional(),
    "Set if no horizon was given. Counts then cover the time that those events usually take, and `paths` are `nextPaths`.",
  ),
};
