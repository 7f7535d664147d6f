import { InvalidArgumentError } from "commander";

const TOPICS = ["ALARM", "FAILURE", "PROMOTION", "FINISHED"] as const;
export type Topic = (typeof TOPICS)[number];

export const TOPIC_WORDS: string = TOPICS.join(", ").toLowerCase();

export function parseTopic(text: string): Topic {
  const topic = TOPICS.find((name) => name === text.trim().toUpperCase());
  if (!topic) throw new InvalidArgumentError(`The topics are ${TOPIC_WORDS}.`);
  return topic;
}
