import { viewsOf } from "@aftershock/questions";
import type { StudyResult } from "@aftershock/questions/study/schema";
import type { View } from "@aftershock/report";
import { warn } from "../output";
import { studyOfPaths } from "../study/study-here";
import { dataFlagsOf } from "./answer-request";

export interface StudyRequest {
  sets: { name: string; data: string[]; read: Record<string, unknown> }[];
  input: Record<string, unknown>;
  seed: number;
  jobs?: number;
  checkpoint?: string;
}

type Answered = { result: StudyResult; views: View[] };

export async function studyRequest({ sets, input, seed, jobs, checkpoint }: StudyRequest): Promise<Answered> {
  const sources = sets.map(({ name, data, read }) => ({ name, path: data[0], flags: dataFlagsOf(read) }));
  const result = await studyOfPaths({ input, flags: { seed, jobs, checkpoint } }, sources);
  for (const warning of result.warnings) warn(warning);
  return withViews(result);
}

export function withViews(result: StudyResult): Answered {
  return { result, views: viewsOf("study", result) };
}
