import { parseHTML } from "linkedom";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { renderCsv, renderLatex, renderText, tablesIn } from ".";
import { renderHtml } from "./html";
import { renderSvg } from "./svg";
import { sampleFigures, sampleProse } from "./testing/sample-views";

const MARKUP = `"'><script>x</script></svg><img onerror=x> &lt; fill="var(--ink)"`;
const UNSEEN = "a\u001b[2J\u009b\r\0\u202e\u2066\ud800\uffffz";
const UNSEEN_PATTERN = /[^\P{Cc}\n]|\p{Bidi_Control}|\p{Cs}|\uffff/u;
const LONG = `start${"x".repeat(900)}end`;

function html(name: string): string {
  return renderHtml([...sampleProse(name), ...sampleFigures(name)], { title: name, subtitle: name });
}

/** The names of an XML document's elements and its pieces of text. Throws if it is not well formed. */
function parseXml(xml: string): { elements: string[]; texts: string[] } {
  const found = { elements: [] as string[], texts: [] as string[] };
  const parser = new SaxesParser({ xmlns: true });
  parser.on("opentag", ({ name }) => found.elements.push(name));
  parser.on("text", (text) => found.texts.push(text));
  parser.write(xml).close();
  return found;
}

test("markup in a name adds no element or attribute to HTML", () => {
  const outline = (name: string) =>
    [...parseHTML(html(name)).document.querySelectorAll("*")].map((each) => [
      each.tagName,
      ...each.getAttributeNames(),
    ]);
  expect(outline(MARKUP)).toEqual(outline("x".repeat(MARKUP.length)));
  const { document } = parseHTML(html(MARKUP));
  for (const selector of ["h1", "h2", "h3", "li", "dt", "th", "tr + tr > td", ".warning"]) {
    expect(document.querySelector(selector)?.textContent, selector).toBe(MARKUP);
  }
  expect(document.querySelector("[role=img]")?.getAttribute("aria-label")).toContain(MARKUP);
});

test("an SVG file is well-formed XML that holds any name as text", () => {
  for (const figure of sampleFigures(MARKUP)) {
    const { elements, texts } = parseXml(renderSvg(figure));
    expect(elements.filter((name) => /script|img/.test(name))).toEqual([]);
    expect(texts).toContain(MARKUP);
  }
  for (const figure of sampleFigures(UNSEEN)) expect(parseXml(renderSvg(figure)).texts[0]).toContain("\\u202e");
});

test("control and direction characters are shown as escapes wherever people read", () => {
  const text = renderText(sampleProse(UNSEEN));
  expect(text).toContain("a\\x1b[2J\\x9b\\x0d\\x00\\u202e\\u2066\\ud800\\uffffz");
  for (const output of [text, renderLatex(sampleProse(UNSEEN)), html(UNSEEN)])
    expect(output).not.toMatch(UNSEEN_PATTERN);
});

test("a name cannot add a row to a table in a terminal, nor make it very wide", () => {
  const lines = (name: string) =>
    renderText([{ ...tablesIn(sampleProse(name))[0], title: "", description: "" }]).split("\n");
  expect(lines("one\ntwo\tthree")).toHaveLength(3);
  expect(lines(LONG)[2]).toMatch(/^startx+…x+end {2}-0\.123$/);
  expect(Math.max(...lines(LONG).map(({ length }) => length))).toBeLessThan(100);
});

test("LaTeX obeys nothing in a name", () => {
  const name = "[*\\input{/x} $a^b_c$ 5% & #1 ~ ^^5c\n\n--";
  const commands = (latex: string) => new Set(latex.match(/\\[a-z]+/gi));
  const latex = renderLatex(sampleProse(name));
  const added = [...commands(latex)].filter((command) => !commands(renderLatex(sampleProse("x"))).has(command));
  expect(added.sort()).toEqual(["\\textasciicircum", "\\textasciitilde", "\\textbackslash"]);
  expect(latex).toContain(
    "\n{[}{*}\\textbackslash{}input\\{/x\\} \\$a\\textasciicircum{}b\\_c\\$ 5\\% \\& \\#1 \\textasciitilde{} " +
      "\\textasciicircum{}\\textasciicircum{}5c -{}- & $-$0.123 \\\\\n",
  );
});

test("CSV holds a name whole, but never as a formula", () => {
  const csv = (name: string) => renderCsv(tablesIn(sampleProse(name))[0]);
  expect(csv("=1+1")).toBe("mark,'=1+1\nplain,1\n'=1+1,-0.123456\n");
  expect(csv(LONG)).toContain(`\n${LONG},`);
  expect(renderCsv(sampleFigures("@sum")[0])).toContain(
    "\n'@sum,2024-06-01T04:00:00.000Z,2024-06-02T04:00:00.000Z,20,,\n",
  );
});
