import { shortText } from "./format/visible-text";
import { renderPhrase, renderPhrases } from "./format/wording";
import { tableText } from "./table-text";
import type { FactsView, RenderOptions, TableView, View } from "./view";
import { zoneNotice } from "./walk";

const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\u30fc\uff01-\uff60]/gu;
const WIDTHLESS = /[\p{Mn}\p{Me}\p{Cf}]/gu;
/** One long name would widen every line, unless it stands in the last column. */
const WIDEST_COLUMN = 80;

/** Views for a terminal, with no final line break. Figures are left out. */
export function renderText(views: readonly View[], options: RenderOptions = {}): string {
  const blocks = [...views.map((view) => viewText(view, options)), zoneNotice(views, options)];
  // A hyphen, unlike the minus sign, can be pasted into a program.
  return paragraphs(blocks).replace(/−(?=\d)/g, "-");
}

function paragraphs(blocks: (string | undefined)[]): string {
  return blocks.filter(Boolean).join("\n\n");
}

function viewText(view: View, options: RenderOptions): string {
  switch (view.kind) {
    case "note":
      return (view.tone === "warning" ? "Warning: " : "") + renderPhrase(view.text, options);
    case "list":
      return titled(
        view.title,
        renderPhrases(view.items, options).map((item) => `- ${item}`),
      );
    case "facts":
      return titled(view.title, factLines(view, options));
    case "table":
      return tableBlock(view, options);
    case "figure":
      return "";
    case "section": {
      const body = paragraphs(view.views.map((inner) => viewText(inner, options)));
      const title = shortText(view.title);
      return body && `${title}\n${"=".repeat(widthOf(title))}\n${body}`;
    }
  }
}

function titled(title: string | undefined, lines: string[]): string {
  return (title && lines.length > 0 ? [shortText(title), ...lines] : lines).join("\n");
}

function factLines({ facts }: FactsView, options: RenderOptions): string[] {
  const rows = facts.map(({ label, value, note }) => {
    const words = renderPhrase(value, options) + (note ? ` (${renderPhrase(note, options)})` : "");
    return [shortText(label), words.replace(/\s+/g, " ")];
  });
  return alignColumns(rows, [false, false]);
}

function tableBlock(table: TableView, options: RenderOptions): string {
  if (table.rows.length === 0) return renderPhrase(table.empty);
  const { title, description, columns, rows } = tableText(table, options);
  const lines = alignColumns(
    [columns.map(({ heading }) => heading), ...rows],
    columns.map(({ numeric }) => numeric),
  );
  return [title, description, ...lines].filter(Boolean).join("\n");
}

/** Rows of one-line cells as lines of aligned columns, with the numeric ones set right. */
export function alignColumns(cells: readonly (readonly string[])[], numeric: readonly boolean[]): string[] {
  const isCut = (cell: string, column: number): boolean =>
    cell.length > WIDEST_COLUMN && (column < numeric.length - 1 || numeric[column]);
  const rows = cells.map((row) =>
    row.map((cell, column) => (isCut(cell, column) ? shortText(cell, WIDEST_COLUMN) : cell)),
  );
  const widths = numeric.map((_, column) => rows.reduce((most, row) => Math.max(most, widthOf(row[column] ?? "")), 0));
  const align = (cell: string, column: number): string => {
    const padding = " ".repeat(Math.max(0, (widths[column] ?? 0) - widthOf(cell)));
    return numeric[column] ? padding + cell : cell + padding;
  };
  return rows.map((row) => row.map(align).join("  ").trimEnd());
}

/** The columns of a terminal that text takes. */
function widthOf(text: string): number {
  return [...text.replace(WIDTHLESS, "").replace(WIDE, "  ")].length;
}
