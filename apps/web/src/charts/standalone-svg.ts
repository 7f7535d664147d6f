import type { LegendItem } from "./palette";

const SVG = "http://www.w3.org/2000/svg";
const PADDING = 16;
const LINE_HEIGHT = 18;

function add(parent: Element, name: string, attributes: Record<string, string | number>, text = ""): void {
  const element = parent.appendChild(document.createElementNS(SVG, name));
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.textContent = text;
}

/** A chart as a file that stands alone: with its title and legend, and the theme's colours written out. */
export function standaloneSvg(chart: SVGSVGElement, title: string, legend: readonly LegendItem[]): string {
  const width = chart.width.baseVal.value;
  const file = document.createElementNS(SVG, "svg");
  const drawing = chart.cloneNode(true) as SVGSVGElement;
  drawing.querySelector('[aria-label="tip"]')?.remove();
  drawing.setAttribute("overflow", "visible");
  add(file, "rect", { width: "100%", height: "100%", fill: "var(--surface)" });
  add(file, "text", { x: PADDING, y: PADDING + 10, "font-size": 14, "font-weight": 600, fill: "var(--ink)" }, title);

  let x = PADDING;
  let y = PADDING + 14 + LINE_HEIGHT;
  for (const { label, color } of legend) {
    const room = 30 + label.length * 6;
    if (x > PADDING && x + room > width) [x, y] = [PADDING, y + LINE_HEIGHT];
    add(file, "rect", { x, y: y - 9, width: 10, height: 10, fill: color });
    add(file, "text", { x: x + 15, y, "font-size": 11, fill: "currentColor" }, label);
    x += room;
  }
  drawing.setAttribute("x", String(PADDING));
  drawing.setAttribute("y", String(y + 6));
  file.append(drawing);
  const size = [width + 2 * PADDING, y + chart.height.baseVal.value + PADDING];
  file.setAttribute("width", String(size[0]));
  file.setAttribute("height", String(size[1]));
  file.setAttribute("viewBox", `0 0 ${size.join(" ")}`);
  file.setAttribute("font-family", "Helvetica, Arial, sans-serif");
  resolveColors(file);
  return new XMLSerializer().serializeToString(file);
}

/** Replaces the page's colour variables, which mean nothing outside it, by what they come to. */
function resolveColors(file: SVGSVGElement): void {
  const probe = document.body.appendChild(document.createElement("span"));
  const known = new Map<string, string>();
  for (const element of [file, ...file.querySelectorAll("*")]) {
    for (const name of ["fill", "stroke"]) {
      const written = element
        .getAttribute(name)
        ?.replace("currentColor", "var(--muted)")
        .replace("--plot-background", "--surface");
      if (!written?.includes("var(")) continue;
      probe.style.color = written;
      if (!known.has(written)) known.set(written, getComputedStyle(probe).color);
      element.setAttribute(name, known.get(written) ?? written);
    }
  }
  probe.remove();
}
