import { combineStudies } from "@aftershock/inference";
import { type StudyResult, studyQuestion } from "@aftershock/questions/study/schema";
import { FieldError } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { ApiError } from "../graphql/errors";
import { resultRefOf } from "./result-types";

const MOST_JOBS = 50;

builder.queryField("study", (t) =>
  t.field({
    type: resultRefOf(studyQuestion.result),
    description: "One study of several datasets, from a finished `startStudy` job on each.",
    args: { jobIds: t.arg.idList({ required: true, permission: "job:read", description: `Up to ${MOST_JOBS} jobs.` }) },
    resolve: async (_, { jobIds }, { db }) => {
      const ids = [...new Set(jobIds)];
      if (ids.length === 0 || ids.length > MOST_JOBS)
        throw new FieldError("jobIds", `Give from 1 to ${MOST_JOBS} jobs.`);
      const jobs = await db.job.findMany({ where: { id: { in: ids } } });
      const studies = ids.map((id) => {
        const job = jobs.find((each) => each.id === id);
        if (job?.kind !== studyQuestion.name) throw new FieldError("jobIds", `The job ${id} is not a study.`);
        if (job.status !== "SUCCEEDED") throw new ApiError("CONFLICT", `The job ${id} has not succeeded.`, "jobIds");
        return job.result as StudyResult;
      });
      return combineStudies(studies);
    },
  }),
);
