import { LONGEST_TITLE, shortText } from "./format/visible-text";
import { renderPhrase, renderPhrases } from "./format/wording";
import { tableText } from "./table-text";
import type { RenderOptions, TableView, View } from "./view";
import { zoneNotice } from "./walk";

/** Views as GitHub's Markdown. Figures are left out. */
export function renderMarkdown(views: readonly View[], options: RenderOptions = {}): string {
  const blocks = [...views.map((view) => viewMarkdown(view, options)), escaped(zoneNotice(views, options) ?? "")];
  return `${paragraphs(blocks)}\n`;
}

/** Text on one line, in which nothing is markup, a link or a cell's end. */
function escaped(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/[\\`*_[\]<>|&~$]|^[#+-](?=\D)/g, "\\$&")
    .replace(/^(\d+)([.)] )/, "$1\\$2");
}

function paragraphs(blocks: (string | undefined)[]): string {
  return blocks.filter(Boolean).join("\n\n");
}

function bold(title: string | undefined): string | undefined {
  return title && `**${escaped(shortText(title, LONGEST_TITLE)).trim()}**`;
}

function viewMarkdown(view: View, options: RenderOptions): string {
  const list = (title: string | undefined, items: string[]): string =>
    items.length > 0 ? paragraphs([bold(title), items.map((item) => `- ${escaped(item)}`).join("\n")]) : "";
  switch (view.kind) {
    case "note":
      return (view.tone === "warning" ? "**Warning:** " : "") + escaped(renderPhrase(view.text, options));
    case "list":
      return list(view.title, renderPhrases(view.items, options));
    case "facts":
      return list(
        view.title,
        view.facts.map(({ label, value, note }) => {
          const words = renderPhrase(value, options) + (note ? ` (${renderPhrase(note, options)})` : "");
          return `${shortText(label)}: ${words}`;
        }),
      );
    case "table":
      return view.rows.length > 0 ? tableMarkdown(view, options) : escaped(view.empty ?? "");
    case "figure":
      return "";
    case "section": {
      const body = paragraphs(view.views.map((inner) => viewMarkdown(inner, options)));
      return body && `## ${escaped(shortText(view.title, LONGEST_TITLE))}\n\n${body}`;
    }
  }
}

function tableMarkdown(table: TableView, options: RenderOptions): string {
  const { title, description, columns, rows } = tableText(table, options);
  const lines = [
    columns.map(({ heading }) => escaped(heading)),
    columns.map(({ numeric }) => (numeric ? "---:" : "---")),
    ...rows.map((row) => row.map(escaped)),
  ];
  const caption = [bold(`${title}.`), escaped(description)].filter(Boolean).join(" ");
  return paragraphs([caption, lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")]);
}
