import { StringDecoder } from "node:string_decoder";
import { LIMITS } from "../limits";
import { type Bytes, damaged } from "./bytes";

/**
 * Just enough XML for workbooks, whose elements never nest inside others of the same name. Entities beyond the five
 * built-in ones are never expanded.
 */
export interface XmlElement {
  /** The opening tag, with its attributes. */
  tag: string;
  content: string;
}

const patterns = new Map<string, RegExp>();

function pattern(source: string, flags = ""): RegExp {
  const known = patterns.get(source) ?? new RegExp(source, flags);
  patterns.set(source, known);
  return known;
}

/** The complete elements of this name, under any namespace prefix, and where the first incomplete one begins. */
function scan(xml: string, name: string): { found: XmlElement[]; rest: number } {
  const opening = pattern(String.raw`<((?:\w{1,20}:)?${name})(?:\s[^<>]*|/)?>`, "g");
  const found: XmlElement[] = [];
  opening.lastIndex = 0;
  let done = 0;
  for (let match = opening.exec(xml); match; match = opening.exec(xml)) {
    const [tag, qualified] = match;
    const end = tag.endsWith("/>") ? opening.lastIndex : xml.indexOf(`</${qualified}>`, opening.lastIndex);
    if (end < 0) return { found, rest: match.index };
    found.push({ tag, content: xml.slice(opening.lastIndex, end) });
    done = opening.lastIndex = end;
  }
  return { found, rest: Math.max(done, xml.lastIndexOf("<")) };
}

export function elements(xml: string, name: string): XmlElement[] {
  return scan(xml, name).found;
}

export async function* streamElements(file: Bytes, name: string): AsyncIterable<XmlElement[]> {
  const decoder = new StringDecoder("utf8");
  let held = "";
  for await (const chunk of file.chunks()) {
    const xml = held + decoder.write(chunk);
    const { found, rest } = scan(xml, name);
    held = xml.slice(rest);
    if (held.length > 4 * LIMITS.lineLength) throw damaged(file.name, `a ${name} in it never ends`);
    yield found;
  }
}

export function attribute(tag: string, name: string): string | undefined {
  const match = pattern(String.raw`[\s:]${name}=(?:"([^"]*)"|'([^']*)')`).exec(tag);
  return match ? unescaped(match[1] ?? match[2]) : undefined;
}

/** The text of all `name` elements, without the phonetic guides that Japanese workbooks add. */
export function textOf(xml: string, name = "t"): string {
  const guide = xml.indexOf("<rPh");
  return elements(guide < 0 ? xml : xml.slice(0, guide), name).reduce(
    (text, { content }) => text + unescaped(content),
    "",
  );
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function unescaped(text: string): string {
  if (!text.includes("&") && !text.includes("_x")) return text;
  return text.replace(
    /&(amp|lt|gt|quot|apos);|&#(x[\da-fA-F]{1,5}|\d{1,6});|_(x[\dA-F]{4})_/g,
    (_, name, code, escaped) => (name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code ?? escaped}`))),
  );
}
