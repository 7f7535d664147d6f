import type { Plot } from "@observablehq/plot";

/** Receives the ends of a selected range of x, the lower first. */
export type BrushHandler = (from: number | Date, to: number | Date) => void;

/** Shorter drags, in pixels, are clicks. */
const LEAST_DRAG = 8;

/** Lets the user drag across a chart to select a range of its x scale. */
export function attachBrush(chart: (SVGSVGElement | HTMLElement) & Plot, onBrush: BrushHandler): void {
  const scale = chart.scale("x");
  if (!scale?.invert || !scale.range) return;
  const { invert } = scale;
  const [left, right] = scale.range as number[];
  const band = document.createElementNS("http://www.w3.org/2000/svg", "rect");
  band.setAttribute("height", "100%");
  band.setAttribute("fill", "currentColor");
  band.setAttribute("fill-opacity", "0.15");
  chart.classList.add("cursor-crosshair", "touch-pan-y", "select-none");

  const positionOf = (event: PointerEvent) =>
    Math.min(right, Math.max(left, event.clientX - chart.getBoundingClientRect().left));
  const begin = (down: PointerEvent) => {
    const start = positionOf(down);
    const dragging = new AbortController();
    const { signal } = dragging;
    const ends = (event: PointerEvent) => [start, positionOf(event)].sort((a, b) => a - b);
    const move = (event: PointerEvent) => {
      const [from, to] = ends(event);
      band.setAttribute("x", String(from));
      band.setAttribute("width", String(to - from));
      chart.append(band);
    };
    const finish = (event: PointerEvent) => {
      dragging.abort();
      band.remove();
      const [from, to] = ends(event);
      if (event.type === "pointerup" && to - from >= LEAST_DRAG) onBrush(invert(from), invert(to));
    };
    window.addEventListener("pointermove", move, { signal });
    window.addEventListener("pointerup", finish, { signal });
    window.addEventListener("pointercancel", finish, { signal });
  };
  // Capturing comes before Plot's own listener, which pins the tooltip and stops the event.
  chart.addEventListener("pointerdown", begin as EventListener, { capture: true });
}
