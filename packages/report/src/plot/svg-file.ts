import { escapeMarkup } from "../markup";
import type { LegendItem } from "../palette";
import type { Drawing } from "./frame";

const PADDING = 16;
const LINE_HEIGHT = 18;

/** What Plot drew: an `svg` element as XML, and its size in pixels. */
export interface DrawnChart {
  markup: string;
  width: number;
  height: number;
}

/**
 * A chart as a file that stands alone, with its title and legend. The theme's colours mean nothing outside a page, so
 * `resolveColor` is asked what each one, such as "var(--ink)", comes to.
 */
export function svgFile(
  chart: DrawnChart,
  { title, alt, legend = [] }: Pick<Drawing, "title" | "alt" | "legend">,
  resolveColor: (color: string) => string,
): string {
  const keys: string[] = [];
  let x = PADDING;
  let y = PADDING + 14 + LINE_HEIGHT;
  for (const item of legend) {
    const room = 34 + item.label.length * 6;
    if (x > PADDING && x + room > chart.width) {
      x = PADDING;
      y += LINE_HEIGHT;
    }
    const label = `<text x="19" font-size="11" fill="currentColor">${escapeMarkup(item.label)}</text>`;
    keys.push(`<g transform="translate(${x},${y})">${swatch(item)}${label}</g>`);
    x += room;
  }
  const width = chart.width + 2 * PADDING;
  const height = y + chart.height + PADDING;
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  const file = [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="Helvetica, Arial, sans-serif" role="img">`,
    `<title>${escapeMarkup(title)}</title>`,
    alt ? `<desc>${escapeMarkup(alt)}</desc>` : "",
    '<rect width="100%" height="100%" fill="var(--surface)"/>',
    `<text x="${PADDING}" y="${PADDING + 10}" font-size="14" font-weight="600" fill="var(--ink)">${escapeMarkup(title)}</text>`,
    ...keys,
    `<g transform="translate(${PADDING},${y + 6})">${chart.markup.replace("<svg", '<svg overflow="visible"')}</g>`,
    "</svg>\n",
  ].join("");
  return withColorsResolved(file, resolveColor);
}

/** The sample of a legend's entry: 14 pixels wide, and standing on the baseline of its text. */
export function swatch({ color, opacity = 1, shape = "area" }: LegendItem): string {
  const paint = `"${escapeMarkup(color)}" opacity="${opacity}"`;
  if (shape === "area") return `<rect x="2" y="-9" width="10" height="10" rx="2" fill=${paint}/>`;
  if (shape === "dot") return `<circle cx="7" cy="-4" r="4" fill=${paint}/>`;
  return `<path d="M0,-4H14" stroke-width="2" stroke-dasharray="${shape === "dashed" ? "4 2" : "none"}" stroke=${paint}/>`;
}

function withColorsResolved(svg: string, resolveColor: (color: string) => string): string {
  const known = new Map<string, string>();
  const resolve = (attribute: string, name: string, written: string): string => {
    const color = written.replace("currentColor", "var(--muted)").replace("--plot-background", "--surface");
    if (!color.includes("var(")) return attribute;
    if (!known.has(color)) known.set(color, resolveColor(color));
    return ` ${name}="${known.get(color)}"`;
  };
  // Only tags are searched, since a label may hold any text.
  return svg.replace(/<[^<>]*>/g, (tag) => tag.replace(/ (fill|stroke)="([^"]*)"/g, resolve));
}
