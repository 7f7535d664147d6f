import { QUESTIONS } from "./catalogue";
import { membersOf } from "./fields";

/** A question as a program in another language needs to know it. */
export interface QuestionDescription {
  name: string;
  summary: string;
  leastModels: number;
  mostModels: number;
  readsEvents: boolean;
  inputs: { name: string; description: string }[];
}

export function describeQuestions(): QuestionDescription[] {
  return QUESTIONS.map(({ name, summary, models, readsEvents, input }) => ({
    name,
    summary,
    leastModels: models.least,
    mostModels: models.most,
    readsEvents,
    inputs: membersOf(input).map(([member, { description }]) => ({ name: member, description })),
  }));
}
