import { counted, InputError } from "@aftershock/base";
import { SaxesParser } from "saxes";
import { LIMITS } from "../limits";
import { damaged } from "./bytes";
import type { Text } from "./text-encoding";

export type Attributes = Record<string, string | undefined>;

/** Hears of each element, by its name without a namespace prefix. The root has depth 1. */
export interface XmlListener {
  open(name: string, attributes: Attributes, depth: number, line: number): void;
  /** `text` is what stands between the element's last child, or its start if it has none, and its end. */
  close?(name: string, text: string, depth: number): void;
}

/** Faults that leave no doubt of what is meant: control characters in text, and documents pasted one after another. */
const HARMLESS =
  /disallowed character\.$|malformed character|"]]>" is disallowed|only one root|XML declaration must|expected one of|name\/value pairs/;
const MOST_HARMLESS_FAULTS = 10_000;

/**
 * Parses XML as it arrives, and yields after each piece so that the caller can pass on what `listener` has gathered.
 * A document type is passed over: nothing that it names is fetched, and the entities that it declares stay undefined.
 */
export async function* parseXml({ name, pieces }: Text, listener: XmlListener): AsyncIterable<void> {
  const parser = new SaxesParser();
  let depth = 0;
  let text = "";
  let faults = 0;
  let sinceTag = 0;
  const refuse = (problem: string): InputError => new InputError(`${name}, line ${parser.line}: ${problem}`);
  const addText = (more: string): void => {
    text += more;
  };
  parser.on("opentag", (tag) => {
    if (++depth > LIMITS.depth) throw refuse(`the XML is nested deeper than the limit of ${LIMITS.depth} levels.`);
    text = "";
    sinceTag = 0;
    listener.open(localName(tag.name), tag.attributes, depth, parser.line);
  });
  parser.on("closetag", (tag) => {
    listener.close?.(localName(tag.name), text, depth);
    depth--;
    text = "";
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("error", ({ message }) => {
    if (HARMLESS.test(message) && ++faults <= MOST_HARMLESS_FAULTS) return;
    if (message.endsWith("undefined entity.")) {
      throw refuse("the XML refers to an entity, and entities are never resolved. Write its text in its place.");
    }
    const cause = message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 120);
    throw damaged(name, `its XML is cut short or malformed at line ${parser.line} (${cause})`);
  });
  for await (const piece of pieces()) {
    sinceTag += piece.length;
    parser.write(piece);
    if (sinceTag > LIMITS.xmlText) {
      throw refuse(`a tag or text is longer than the limit of ${counted(LIMITS.xmlText, "character")}.`);
    }
    yield;
  }
  parser.close();
  yield;
}

/** The name of a document's root, without its prefix; undefined if the text does not begin as XML does. */
export function rootOf(head: string): string | undefined {
  if (!/^\s*</.test(head)) return undefined;
  let root: string | undefined;
  const parser = new SaxesParser();
  parser.on("opentagstart", (tag) => {
    root ??= localName(tag.name);
  });
  try {
    parser.write(head.trimStart().slice(0, 1 << 16));
  } catch {
    // What follows the root's name is judged when the document is read.
  }
  return root;
}

function localName(name: string): string {
  const colon = name.indexOf(":");
  return colon < 0 ? name : name.slice(colon + 1);
}
