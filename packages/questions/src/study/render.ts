import { renderCsv, renderLatex, renderMarkdown } from "@aftershock/report";
import type { StudyResult } from "./schema";
import { scoresOfStudy } from "./tables";
import { studyDocument } from "./views";

/** A study's tables with every metric, as `study --to` writes them. The LaTeX needs the package booktabs. */
export function renderStudy(study: StudyResult, format: "markdown" | "csv" | "latex"): string {
  if (format === "csv") return renderCsv(scoresOfStudy(study));
  return (format === "latex" ? renderLatex : renderMarkdown)(studyDocument(study));
}
