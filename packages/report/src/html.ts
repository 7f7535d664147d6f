import type { FigureView } from "./figure-view";
import { LONGEST_TITLE, shortText } from "./format/visible-text";
import { renderPhrase, renderPhrases } from "./format/wording";
import { STYLE } from "./html-style";
import { escapeMarkup } from "./markup";
import { drawingOf } from "./plot/drawing";
import { swatch } from "./plot/svg-file";
import { drawChart } from "./svg";
import { tableText } from "./table-text";
import type { FactsView, Phrase, RenderOptions, TableView, View } from "./view";
import { zoneNotice } from "./walk";

export interface HtmlOptions extends RenderOptions {
  title: string;
  /** Said under the title. */
  subtitle?: Phrase;
}

/** Views as one HTML document with no script, which needs nothing else to be read or printed. */
export function renderHtml(views: readonly View[], options: HtmlOptions): string {
  const title = shortText(options.title, LONGEST_TITLE);
  const subtitle = [renderPhrase(options.subtitle, options), zoneNotice(views, options)].filter(Boolean).join(" ");
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    element("title", `${title} · Aftershock`),
    `<style>${STYLE}</style>\n<main>`,
    element("h1", title),
    paragraph(subtitle),
    ...views.map((view) => viewHtml(view, 2, options)),
    "</main>\n</html>\n",
  ].join("\n");
}

function viewHtml(view: View, level: number, options: RenderOptions): string {
  const title = view.kind === "note" ? undefined : view.title;
  const heading = title ? element(`h${Math.min(level, 6)}`, shortText(title, LONGEST_TITLE)) : "";
  switch (view.kind) {
    case "note":
      return element("p", renderPhrase(view.text, options), view.tone === "warning" ? "note warning" : "note");
    case "list": {
      const items = renderPhrases(view.items, options).map((item) => element("li", item));
      return items.length > 0 ? `${heading}<ul>${items.join("")}</ul>` : "";
    }
    case "facts":
      return `<section>${heading}${factsHtml(view, options)}</section>`;
    case "table":
      if (view.rows.length > 0) return `<section>${heading}${tableHtml(view, options)}</section>`;
      return view.empty ? `<section>${heading}${paragraph(view.empty)}</section>` : "";
    case "figure":
      return `<section>${heading}${figureHtml(view, options)}</section>`;
    case "section": {
      const body = view.views.map((inner) => viewHtml(inner, level + 1, options)).filter(Boolean);
      return body.length > 0 ? [heading, ...body].join("\n") : "";
    }
  }
}

function element(name: string, text: string, className?: string): string {
  return `<${name}${className ? ` class="${className}"` : ""}>${escapeMarkup(text)}</${name}>`;
}

function paragraph(text: string | undefined): string {
  return text ? element("p", text) : "";
}

function factsHtml({ facts }: FactsView, options: RenderOptions): string {
  const pairs = facts.map(({ label, value, note }) => {
    const aside = note ? ` ${element("small", renderPhrase(note, options))}` : "";
    return `${element("dt", shortText(label))}<dd>${escapeMarkup(renderPhrase(value, options))}${aside}</dd>`;
  });
  return `<dl>${pairs.join("")}</dl>`;
}

function tableHtml(table: TableView, options: RenderOptions): string {
  const { description, columns, rows } = tableText(table, options);
  const line = (name: string, cells: string[]): string =>
    `<tr>${cells.map((cell, at) => element(name, cell, columns[at].numeric ? "numeric" : undefined)).join("")}</tr>`;
  const headings = columns.map(({ heading }) => heading);
  const body = rows.map((cells) => line("td", cells)).join("");
  return `${paragraph(description)}<table><thead>${line("th", headings)}</thead><tbody>${body}</tbody></table>`;
}

function figureHtml(figure: FigureView, { zone }: RenderOptions): string {
  const drawing = drawingOf(figure, { zone });
  const { title, description, alt, legend = [], rows } = drawing;
  if (rows.length === 0) return paragraph("Nothing to draw.");
  const keys = legend.map((item) => {
    const sample = `<svg width="14" height="10" viewBox="0 -9 14 10" aria-hidden="true">${swatch(item)}</svg>`;
    return `<span class="key">${sample} ${escapeMarkup(item.label)}</span>`;
  });
  const image = `<div role="img" aria-label="${escapeMarkup(`${title}. ${alt}`)}">${drawChart(drawing).markup}</div>`;
  return `${paragraph(description)}<p>${keys.join(" ")}</p>${image}`;
}
