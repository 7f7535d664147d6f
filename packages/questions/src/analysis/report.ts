import type { RenderOptions, View } from "@aftershock/report";
import { renderHtml } from "@aftershock/report/html";
import { analysisFindings, zoneOf } from "./findings";
import type { Analysis } from "./results";
import { analysisSections } from "./views";

/**
 * A report as one HTML document with no script, which needs nothing else to be read or printed. Dates are in the
 * data's zone, unless the options name another.
 */
export function renderReport(analysis: Analysis, title: string, { zone }: RenderOptions = {}): string {
  const { model, seed, productVersion } = analysis.fit;
  const views: View[] = [
    { kind: "list", items: analysisFindings(analysis) },
    ...analysisSections(analysis),
    { kind: "list", title: "Warnings", items: analysis.warnings },
  ];
  const subtitle = `Analysed by Aftershock ${productVersion}, with the model ${model} and seed ${seed}.`;
  return renderHtml(views, { title, subtitle, zone: zone ?? zoneOf(analysis) });
}
