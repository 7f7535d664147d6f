import { posix } from "node:path";
import { StringDecoder } from "node:string_decoder";
import { LIMITS } from "../limits";
import { type Bytes, damaged, tooLarge } from "./bytes";
import { withVisibleNul } from "./nul";
import type { Text } from "./text-encoding";
import { type Attributes, parseXml, type XmlListener } from "./xml";

export const WORKBOOK_PATH = "xl/workbook.xml";

/** What a cell's number is shown as. */
export type NumberStyle = "number" | "date" | "clock";

/** What the sheets of a workbook share. */
export interface Workbook {
  name: string;
  sheets: { title: string; isHidden: boolean; file?: Bytes }[];
  strings: string[];
  styles: NumberStyle[];
  from1904: boolean;
}

/** Of sheets, links and styles. Excel itself allows 65,490 styles. */
const MOST_ELEMENTS = 500_000;
/** What an entry in a list of strings costs in memory, apart from its characters. */
const STRING_BYTES = 16;

export async function readWorkbook(name: string, files: Map<string, Bytes>): Promise<Workbook> {
  const index = await listElements(files.get(WORKBOOK_PATH), ["sheet", "workbookPr"]);
  const links = await listElements(files.get("xl/_rels/workbook.xml.rels"), ["Relationship"]);
  const targetOf = ({ Target = "" }: Attributes): Bytes | undefined => files.get(posix.resolve("/xl", Target).slice(1));
  const linked = (type: string): Bytes | undefined => {
    const link = links.Relationship.find(({ Type }) => Type?.endsWith(type));
    if (link && !targetOf(link)) throw damaged(name, "a part of the workbook is missing");
    return link && targetOf(link);
  };
  const targets = new Map(links.Relationship.map((link) => [link.Id, targetOf(link)]));
  return {
    name,
    sheets: index.sheet.map((sheet) => ({
      title: unescaped(sheet.name ?? ""),
      isHidden: /hidden/i.test(sheet.state ?? ""),
      file: targets.get(sheet[Object.keys(sheet).find((key) => key.endsWith(":id")) ?? "id"]),
    })),
    strings: await sharedStrings(linked("/sharedStrings")),
    styles: numberStyles(await listElements(linked("/styles"), ["numFmt", "cellXfs/xf"])),
    from1904: /^(?:1|true)$/.test(index.workbookPr[0]?.date1904 ?? ""),
  };
}

export function partText({ name, chunks }: Bytes): Text {
  return {
    name,
    async *pieces() {
      const decoder = new StringDecoder("utf8");
      for await (const chunk of chunks()) yield decoder.write(chunk);
    },
  };
}

/** Gathers the runs of one string, without the phonetic guides that Japanese workbooks add. */
export class RichText {
  private text = "";
  private inGuide = false;

  open(name: string): void {
    if (name === "rPh") this.inGuide = true;
  }

  close(name: string, text: string): void {
    if (name === "rPh") this.inGuide = false;
    else if (name === "t" && !this.inGuide) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = "";
    return unescaped(text);
  }
}

/** Workbooks write the characters that XML forbids as _x000D_. */
export function unescaped(text: string): string {
  if (!text.includes("_x")) return text;
  return withVisibleNul(text.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16))));
}

async function parsePart(file: Bytes | undefined, listener: XmlListener): Promise<void> {
  if (file) for await (const _ of parseXml(partText(file), listener));
}

/** The attributes of the elements with each of these names, or with each of these "parent/name" paths. */
async function listElements<Name extends string>(
  file: Bytes | undefined,
  names: Name[],
): Promise<Record<Name, Attributes[]>> {
  const found = new Map<string, Attributes[]>(names.map((name) => [name, []]));
  const path: string[] = [];
  await parsePart(file, {
    open(name, attributes, depth) {
      path[depth] = name;
      const count = (found.get(name) ?? found.get(`${path[depth - 1]}/${name}`))?.push(attributes) ?? 0;
      if (count > MOST_ELEMENTS) throw damaged(file?.name ?? "", "it lists more sheets or styles than a workbook can");
    },
  });
  return Object.fromEntries(found) as Record<Name, Attributes[]>;
}

async function sharedStrings(file: Bytes | undefined): Promise<string[]> {
  const strings: string[] = [];
  const runs = new RichText();
  let size = 0;
  await parsePart(file, {
    open: (name) => runs.open(name),
    close(name, text) {
      if (name === "si") strings.push(runs.take());
      else runs.close(name, text);
      size += STRING_BYTES + text.length;
      if (size > LIMITS.bytesInMemory) throw tooLarge(`The shared text of ${file?.name}`, LIMITS.bytesInMemory);
    },
  });
  return strings;
}

function numberStyles(styles: Record<"numFmt" | "cellXfs/xf", Attributes[]>): NumberStyle[] {
  const codes = new Map(styles.numFmt.map(({ numFmtId, formatCode }) => [Number(numFmtId), formatCode]));
  return styles["cellXfs/xf"].map(({ numFmtId }) => {
    const id = Number(numFmtId);
    const code = codes
      .get(id)
      ?.slice(0, 255)
      .replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]|general/gi, "");
    if (code !== undefined) return /[dy]|mmm/i.test(code) ? "date" : /[hs]/i.test(code) ? "clock" : "number";
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return "clock";
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "date" : "number";
  });
}
