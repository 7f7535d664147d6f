import { LONGEST_TITLE, shortText } from "./format/visible-text";
import { renderPhrase, renderPhrases } from "./format/wording";
import { latexText } from "./latex-text";
import { tableText } from "./table-text";
import type { RenderOptions, TableView, View } from "./view";
import { zoneNotice } from "./walk";

/** About how many letters a line of an article holds. */
const PAGE_LETTERS = 80;

/** Views as LaTeX to put into a document that loads booktabs. Figures are left out. */
export function renderLatex(views: readonly View[], options: RenderOptions = {}): string {
  const prose = views.map((view) => viewLatex(view, 0, options));
  // Tables float, so each names the zone in its own caption.
  const notice = zoneNotice(views, options, ({ kind }) => kind !== "table");
  return `${paragraphs([...prose, latexText(notice ?? "")])}\n`;
}

function paragraphs(blocks: string[]): string {
  return blocks.filter(Boolean).join("\n\n");
}

function viewLatex(view: View, depth: number, options: RenderOptions): string {
  switch (view.kind) {
    case "note":
      return (view.tone === "warning" ? "\\textbf{Warning:} " : "") + latexText(renderPhrase(view.text, options));
    case "list": {
      const items = renderPhrases(view.items, options).map((item) => `\\item ${latexText(item)}`);
      return titledList(view.title, "itemize", items);
    }
    case "facts": {
      const items = view.facts.map(({ label, value, note }) => {
        const words = renderPhrase(value, options) + (note ? ` (${renderPhrase(note, options)})` : "");
        return `\\item[${latexText(shortText(label))}] ${latexText(words)}`;
      });
      return titledList(view.title, "description", items);
    }
    case "table":
      return view.rows.length > 0 ? tableLatex(view, options) : latexText(view.empty ?? "");
    case "figure":
      return "";
    case "section": {
      const body = paragraphs(view.views.map((inner) => viewLatex(inner, depth + 1, options)));
      const command = `${"sub".repeat(Math.min(depth, 2))}section*`;
      return body && `\\${command}{${latexText(shortText(view.title, LONGEST_TITLE))}}\n\n${body}`;
    }
  }
}

function titledList(title: string | undefined, environment: string, items: string[]): string {
  if (items.length === 0) return "";
  const heading = title ? [`\\noindent\\textbf{${latexText(shortText(title, LONGEST_TITLE))}}`] : [];
  return [...heading, `\\begin{${environment}}`, ...items, `\\end{${environment}}`].join("\n");
}

function tableLatex(table: TableView, options: RenderOptions): string {
  const { title, description, columns, rows } = tableText(table, options);
  const caption = [`${title}.`, description, zoneNotice([table], options)].filter(Boolean).join(" ");
  const line = (cells: string[]): string => `${cells.map(latexText).join(" & ")} \\\\`;
  return [
    "\\begin{table}[htbp]",
    "\\centering",
    `\\caption{${latexText(caption)}}`,
    `\\label{tab:${table.id.replace(/[^A-Za-z\d]+/g, "-")}}`,
    ...sizeFor([columns.map(({ heading }) => heading), ...rows]),
    `\\begin{tabular}{${columns.map(({ numeric }) => (numeric ? "r" : "l")).join("")}}`,
    "\\toprule",
    line(columns.map(({ heading }) => heading)),
    "\\midrule",
    ...rows.map(line),
    "\\bottomrule",
    "\\end{tabular}",
    "\\end{table}",
  ].join("\n");
}

/** A smaller font for a table that would be wider than a page's text. */
function sizeFor(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const width = widths.reduce((total, letters) => total + letters + 2, 0);
  if (width <= PAGE_LETTERS) return [];
  return [`${width <= 1.2 * PAGE_LETTERS ? "\\footnotesize" : "\\scriptsize"}\\setlength{\\tabcolsep}{4pt}`];
}
