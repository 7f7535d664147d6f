import { describeQuestions, type QuestionDescription } from "@aftershock/questions/describe";
import { builder } from "../graphql/builder";

const QuestionInputType = builder.objectRef<QuestionDescription["inputs"][number]>("QuestionInputField").implement({
  description: "A member of a question's input.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "Its name in the input." }),
    description: t.exposeString("description", { description: "What it means." }),
  }),
});

const QuestionType = builder.objectRef<QuestionDescription>("Question").implement({
  description: "Something that can be asked of a run or a dataset.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "What `answer` and the mutations take as their `question`." }),
    summary: t.exposeString("summary", { description: "What it does." }),
    leastModels: t.exposeInt("leastModels", { description: "The fewest runs that it takes." }),
    mostModels: t.exposeInt("mostModels", { description: "The most runs that it takes." }),
    readsEvents: t.exposeBoolean("readsEvents", { description: "Whether it reads a dataset." }),
    inputs: t.expose("inputs", { type: [QuestionInputType], description: "What its `input` may hold." }),
  }),
});

builder.queryField("questions", (t) =>
  t.field({
    type: [QuestionType],
    access: "member",
    description: "The questions that this server answers.",
    resolve: describeQuestions,
  }),
);
