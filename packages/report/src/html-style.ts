import { CHART_WIDTH } from "./svg";
import { LIGHT_THEME } from "./theme";

const COLORS = Object.entries(LIGHT_THEME).map(([name, color]) => `--${name}: ${color};`);

export const STYLE: string = `
:root { ${COLORS.join(" ")} print-color-adjust: exact; }
body { max-width: ${CHART_WIDTH}px; margin: 2.5rem auto; padding: 0 1rem; font: 14px/1.5 system-ui, sans-serif;
  color: var(--ink); background: var(--surface); overflow-wrap: break-word; }
h1 { font-size: 1.6rem; margin: 0; }
h2 { margin: 2.2rem 0 0; padding-bottom: 0.3rem; border-bottom: 1px solid var(--line); break-after: avoid; }
h3, h4, h5, h6 { margin: 1.3rem 0 0; font-size: 1rem; }
p { margin: 0.2rem 0; color: var(--muted); }
li { margin: 0.3rem 0; }
section { break-inside: avoid; overflow-x: auto; }
table { width: 100%; margin-top: 0.4rem; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.35rem 0.45rem; font-size: 13px; border-bottom: 1px solid var(--line); text-align: left; }
th { color: var(--muted); font-size: 12px; font-weight: 500; }
dl { display: grid; grid-template-columns: fit-content(50%) minmax(0, 1fr); gap: 0.2rem 1.5rem; }
dt, dd small { color: var(--muted); }
dd { margin: 0; }
.note { margin: 0.8rem 0; color: var(--ink); white-space: pre-line; }
.warning { padding: 0.5rem 0.8rem; border-radius: 6px; background: var(--warn-soft); }
.numeric { text-align: right; white-space: nowrap; }
.key { display: inline-block; margin-right: 1rem; font-size: 12px; }
.plot { display: block; height: auto; max-width: 100%; overflow: visible; color: var(--muted); }
.plot text { white-space: pre; }`;
