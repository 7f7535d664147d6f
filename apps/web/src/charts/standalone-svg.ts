import { type Drawing, svgFile } from "@aftershock/report/plot";

/** A chart on the page as a file that stands alone, in the colours of the present theme. */
export function standaloneSvg(chart: SVGSVGElement, labels: Pick<Drawing, "title" | "alt" | "legend">): string {
  const drawing = chart.cloneNode(true) as SVGSVGElement;
  drawing.querySelector('[aria-label="tip"]')?.remove();
  const markup = new XMLSerializer().serializeToString(drawing);
  const size = { width: chart.width.baseVal.value, height: chart.height.baseVal.value };
  return svgFile({ markup, ...size }, labels, computedColor);
}

function computedColor(color: string): string {
  const probe = document.body.appendChild(document.createElement("span"));
  probe.style.color = color;
  const computed = getComputedStyle(probe).color;
  probe.remove();
  return computed;
}
