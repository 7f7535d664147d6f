import type { Analysis } from "@aftershock/questions";
import { plot } from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { type Figure, framed } from "../charts/figure";
import { summarizeAnalysis } from "./findings";
import { reportSections, type TextTable } from "./sections";

const CHART_WIDTH = 820;

/** The web app's light theme, as far as a report uses it. */
const STYLE = `
:root { --surface: #fff; --ink: #1b1c1e; --muted: #5f6268; --line: #e4e4e0; --series-1: #0072b2; --series-2: #d55e00;
  --series-3: #009e73; --series-4: #cc79a7; --series-5: #e69f00; --series-6: #56b4e9; --series-7: #332288;
  --series-8: #77797e; print-color-adjust: exact; }
body { max-width: ${CHART_WIDTH}px; margin: 2.5rem auto; padding: 0 1rem; font: 14px/1.5 system-ui, sans-serif;
  color: var(--ink); background: var(--surface); overflow-wrap: break-word; }
h1 { font-size: 1.6rem; margin: 0; }
h2 { margin: 2.2rem 0 0; padding-bottom: 0.3rem; border-bottom: 1px solid var(--line); break-after: avoid; }
h3 { margin: 1.3rem 0 0; font-size: 1rem; }
p { margin: 0.2rem 0; color: var(--muted); }
li { margin: 0.3rem 0; }
section { break-inside: avoid; overflow-x: auto; }
table { width: 100%; margin-top: 0.4rem; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.35rem 0.45rem; font-size: 13px; border-bottom: 1px solid var(--line); text-align: left; }
th { color: var(--muted); font-size: 12px; font-weight: 500; }
.numeric { text-align: right; white-space: nowrap; }
.key { margin-right: 1rem; font-size: 12px; white-space: nowrap; }
svg { color: var(--muted); }`;

/** A report as one HTML document with no script, which needs nothing else to be read or printed. */
export function renderReport(analysis: Analysis, title: string): string {
  const { model, seed, productVersion } = analysis.fit;
  const sections = reportSections(analysis).flatMap(({ title: name, blocks }) => [
    element("h2", name),
    ...blocks.map((block) => {
      const heading = element("h3", block.title) + (block.description ? element("p", block.description) : "");
      return `<section>${heading}${"plot" in block ? drawFigure(block) : drawTable(block)}</section>`;
    }),
  ]);
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    element("title", `${title} · Aftershock`),
    `<style>${STYLE}</style>\n<main>`,
    element("h1", title),
    element(
      "p",
      `Analysed by Aftershock ${productVersion}, with the model ${model} and seed ${seed}. Dates are in UTC.`,
    ),
    list(summarizeAnalysis(analysis)),
    ...sections,
    analysis.warnings.length > 0 ? element("h2", "Warnings") + list(analysis.warnings) : "",
    "</main>\n</html>\n",
  ].join("\n");
}

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (special) => `&#${special.charCodeAt(0)};`);
}

function element(name: string, text: string, isNumeric = false): string {
  return `<${name}${isNumeric ? ' class="numeric"' : ""}>${escaped(text)}</${name}>`;
}

function list(items: readonly string[]): string {
  return `<ul>${items.map((item) => element("li", item)).join("")}</ul>`;
}

function drawTable({ columns, rows }: TextTable): string {
  const line = (name: string, cells: string[]): string =>
    `<tr>${cells.map((cell, at) => element(name, cell, columns[at].numeric)).join("")}</tr>`;
  const header = line(
    "th",
    columns.map((column) => column.header),
  );
  return `<table><thead>${header}</thead><tbody>${rows.map((cells) => line("td", cells)).join("")}</tbody></table>`;
}

function drawFigure({ title, legend = [], height, plot: options }: Figure): string {
  const { document } = parseHTML("<html></html>");
  const chart = plot({ ...framed(options(CHART_WIDTH), CHART_WIDTH, height), document });
  chart.setAttribute("aria-hidden", "true");
  const keys = legend.map(
    ({ label, color }) => `<span class="key"><span style="color: ${escaped(color)}">■</span> ${escaped(label)}</span>`,
  );
  return `<p>${keys.join(" ")}</p><div role="img" aria-label="${escaped(title)}">${chart.outerHTML}</div>`;
}
