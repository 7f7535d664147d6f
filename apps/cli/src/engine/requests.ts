import { READ_OPTION_FIELDS } from "@aftershock/events/basics";
import { combineStudies } from "@aftershock/inference";
import { describeModels } from "@aftershock/process";
import { describeQuestions } from "@aftershock/questions/describe";
import type { StudyResult } from "@aftershock/questions/study/schema";
import { flattenViews, renderText, type View } from "@aftershock/report";
import { loadData } from "../data/data-flags";
import { inspection } from "../data/inspect";
import { type Format, render, renderOptionsOf } from "../questions/present";
import { type AskRequest, answerRequest, dataFlagsOf } from "./answer-request";
import { type StudyRequest, studyRequest, withViews } from "./study-request";

interface DrawRequest {
  views: View[];
  /** The result's clock, which gives the zone of its dates. */
  clock?: object;
}

export type EngineRequest =
  | { kind: "start"; plugins: string[] }
  | { kind: "models" }
  | { kind: "inspect"; data: string[]; read: Record<string, unknown> }
  | ({ kind: "ask" } & AskRequest)
  | ({ kind: "study" } & StudyRequest)
  | { kind: "combine"; studies: StudyResult[] }
  | ({ kind: "render"; format: Format; title: string; name?: string } & DrawRequest)
  | ({ kind: "display" } & DrawRequest);

export async function respond(request: EngineRequest): Promise<unknown> {
  switch (request.kind) {
    case "start":
      return { questions: describeQuestions(), readOptionFields: READ_OPTION_FIELDS };
    case "models":
      return describeModels();
    case "inspect": {
      const [path, ...moreData] = request.data;
      return inspection(await loadData(path, { ...dataFlagsOf(request.read), moreData }));
    }
    case "ask":
      return answerRequest(request);
    case "study":
      return studyRequest(request);
    case "combine":
      return withViews(combineStudies(request.studies));
    case "render":
      return render(request.views, request.format, request.name, { ...renderOptionsOf(request), title: request.title });
    case "display":
      return display(request);
  }
}

/** What a notebook shows above a result's frame: its sentences as text, and its first figure as SVG. */
async function display(request: DrawRequest): Promise<{ text: string; figure?: string }> {
  const options = renderOptionsOf(request);
  const views = flattenViews(request.views);
  const sentences = views.filter(({ kind }) => kind !== "table" && kind !== "figure");
  const figure = views.find((view) => view.kind === "figure");
  return {
    text: renderText(sentences, options),
    figure: figure && (await import("@aftershock/report/svg")).renderSvg(figure, options),
  };
}
