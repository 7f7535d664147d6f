import { InputError } from "@aftershock/base";
import type { ReadOptions } from "../read-options";
import type { Findings, Table } from "../table/table";
import { type Bytes, readHead } from "./bytes";
import { openBulletin } from "./catalogues/bulletin";
import { openListing } from "./catalogues/listings";
import { openNdk } from "./catalogues/ndk";
import { openQuakeMl } from "./catalogues/quakeml";
import { openZmap } from "./catalogues/zmap";
import { openDelimited } from "./delimited";
import { looksLikeJson, openJson } from "./json";
import { FENCE, type LineFormat, plainLine } from "./lines";
import { openAccessLog, openExtendedLog } from "./logs/access-log";
import { openGitLog } from "./logs/git-log";
import { openLog } from "./logs/log-lines";
import { hasPreformatted, preformatted } from "./preformatted";
import { openText, readTextHead, type Text } from "./text-encoding";
import { openXes } from "./xes";
import { rootOf } from "./xml";

const HEAD_LENGTH = 1 << 18;
const HEAD_LINES = 3000;
const HEAD_LINE_LENGTH = 2000;

/** Those that a line of their own gives away come first. */
const CATALOGUES: LineFormat[] = [openListing, openBulletin, openNdk, openZmap];
const LOGS: LineFormat[] = [openGitLog, openExtendedLog, openAccessLog, openLog];

/** Opens a file of text in any format as a table. */
export async function openTextTable(bytes: Bytes, options: ReadOptions, findings: Findings): Promise<Table> {
  const { name } = bytes;
  const text = await openText(bytes, options.encoding ?? (await declaredEncoding(bytes)), findings);
  const opening = await readTextHead(text.withoutNuls, HEAD_LENGTH);
  const root = rootOf(opening);
  if (root === "quakeml") return openQuakeMl(text, findings);
  if (root === "log") return openXes(text, options, findings);
  if (hasPreformatted(opening)) {
    const content = preformatted(text);
    return openLines(content, await readTextHead(content, HEAD_LENGTH), options, findings);
  }
  if (/^\s*<(?:\?xml|!doctype|html)/i.test(opening.slice(0, 1000))) {
    throw new InputError(
      `${name} is a web page, or XML other than QuakeML and XES, which cannot be read. Download the events as CSV or JSON.`,
    );
  }
  const isJson = options.inputFormat ? options.inputFormat === "json" : looksLikeJson(opening);
  return isJson ? openJson(text, opening, options, findings) : openLines(text, opening, options, findings);
}

async function openLines(
  text: Text & { withoutNuls?: Text },
  opening: string,
  options: ReadOptions,
  findings: Findings,
): Promise<Table> {
  const lines = opening.split("\n").slice(options.skipLines ?? 0, opening.length < HEAD_LENGTH ? undefined : -1);
  const head = lines
    .filter((line) => line.trim() !== "" && !line.startsWith(FENCE))
    .slice(0, HEAD_LINES)
    .map((line) => plainLine(line.slice(0, HEAD_LINE_LENGTH)));
  const { inputFormat, delimiter, header } = options;
  const isSaidToBeTable = inputFormat === "text" || delimiter !== undefined || header !== undefined;
  for (const open of inputFormat === "log" ? LOGS : isSaidToBeTable ? [] : [...CATALOGUES, ...LOGS]) {
    const table = await open({
      text: LOGS.includes(open) ? (text.withoutNuls ?? text) : text,
      head,
      options,
      findings,
    });
    if (table) return table;
  }
  if (inputFormat === "log") throw new InputError(`${text.name} has no lines that begin with a time, as a log has.`);
  return openDelimited(text, options, findings);
}

/** The code page that XML names. Unicode needs no naming, and is often named wrongly. */
async function declaredEncoding(bytes: Bytes): Promise<string | undefined> {
  const start = (await readHead(bytes, 200)).toString("latin1", 0, 200);
  return /^<\?xml[^>]*\sencoding=["']((?:iso|windows|cp|shift|euc|gb|big|koi)[\w-]*)["']/i.exec(start)?.[1];
}
