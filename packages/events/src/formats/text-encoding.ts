import { isAscii, isUtf8 } from "node:buffer";
import { InputError, quoted } from "@aftershock/base";
import type { Findings } from "../table/table";
import { type Bytes, readHead } from "./bytes";
import { guessCodePage } from "./code-page";

/** A file's text in pieces, from the start on every call. All line ends are "\n". */
export interface Text {
  name: string;
  pieces(): AsyncIterable<string>;
}

interface Decoder {
  write(chunk: Buffer): string | Promise<string>;
  end(): string | undefined | Promise<string>;
}

const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

/** A NUL shows that a file is no text, except in logs: a crash leaves runs of them, which `withoutNuls` passes over. */
export async function openText(
  bytes: Bytes,
  given: string | undefined,
  findings: Findings,
): Promise<Text & { withoutNuls: Text }> {
  const { name } = bytes;
  const encoding = wideEncoding(await readHead(bytes, 4096)) ?? given;
  findings.settings.encoding = encoding ?? "utf-8";
  async function* pieces(allowsNuls: boolean): AsyncIterable<string> {
    const decoder = encoding ? await namedDecoder(encoding) : detectingDecoder(name, findings);
    let held = "";
    let isStart = true;
    for await (const chunk of bytes.chunks()) {
      let piece = held + (await decoder.write(chunk));
      if (isStart) piece = piece.replace(/^(?:\ufeff|ï»¿)+/, "");
      isStart = false;
      if (piece.includes("\0")) {
        if (!allowsNuls) throw notText(name);
        findings.warn("Passed over NUL bytes, such as a crash leaves in a log. Entries may have been lost there.");
        // What follows a run of them is a new entry.
        piece = piece.replace(/\0+/g, "\n");
      }
      held = piece.endsWith("\r") ? "\r" : "";
      yield withPlainLineEnds(held ? piece.slice(0, -1) : piece);
    }
    yield withPlainLineEnds(held + ((await decoder.end()) ?? ""));
  }
  return { name, pieces: () => pieces(false), withoutNuls: { name, pieces: () => pieces(true) } };
}

/** The start of a text: at least `length` characters, unless it has fewer. */
export async function readTextHead(text: Text, length: number): Promise<string> {
  let head = "";
  for await (const piece of text.pieces()) {
    head += piece;
    if (head.length >= length) break;
  }
  return head;
}

function withPlainLineEnds(piece: string): string {
  // DOS programs end a file with Ctrl-Z.
  const text = piece.endsWith("\x1a") ? piece.slice(0, -1) : piece;
  return text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
}

/** UTF-16 or UTF-32, by the byte-order mark or by the zero that pads each ASCII character. */
function wideEncoding(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([hex]) => start.startsWith(hex));
  if (marked) return marked[1];
  const zeros = [0, 0];
  for (const [index, byte] of head.subarray(0, 4096).entries()) if (byte === 0) zeros[index % 2]++;
  const many = Math.min(head.length, 4096) / 4;
  if (zeros[1] > many && zeros[0] < many / 4) return "utf-16le";
  return zeros[0] > many && zeros[1] < many / 4 ? "utf-16be" : undefined;
}

async function namedDecoder(encoding: string): Promise<Decoder> {
  const { default: iconv } = await import("iconv-lite");
  if (iconv.encodingExists(encoding) && !/^(?:base64|hex)$/i.test(encoding)) return iconv.getDecoder(encoding);
  throw new InputError(
    `--encoding ${quoted(encoding)} is not known. Use a name such as utf-8, windows-1252 or shift_jis.`,
  );
}

/** UTF-8 until a byte proves otherwise, which in mostly ASCII data can come far into the file. */
function detectingDecoder(name: string, findings: Findings): Decoder {
  let legacy: Decoder | undefined;
  let held = Buffer.alloc(0);
  let wasAscii = true;
  const decode = async (chunk: Buffer): Promise<string> => {
    if (isUtf8(chunk)) {
      wasAscii &&= isAscii(chunk);
      return chunk.toString("utf8");
    }
    if (chunk.includes(0)) throw notText(name);
    const asUtf8 = chunk.toString("utf8");
    const faults = asUtf8.split("\ufffd").length - 1;
    if (!wasAscii || (asUtf8.match(/[\u0080-\ufffc]/g)?.length ?? 0) > 2 * faults) {
      throw new InputError(
        `${name} is partly UTF-8 and partly not, as in ${quoted(/.{0,20}\ufffd.{0,20}/.exec(asUtf8)?.[0])}. Save it again as UTF-8, or name one encoding with --encoding.`,
      );
    }
    const encoding = await guessCodePage(chunk);
    legacy = await namedDecoder(encoding);
    const text = await legacy.write(chunk);
    const example = quoted(/[^\s,;|"]{0,20}\P{ASCII}[^\s,;|"]{0,20}/u.exec(text)?.[0]);
    findings.settings.encoding = encoding;
    findings.warn(
      `The text is not UTF-8, and was read as ${encoding}, which gives ${example}. If that is wrong, pass --encoding.`,
      "encoding",
    );
    return text;
  };
  return {
    async write(chunk) {
      if (legacy) return legacy.write(chunk);
      const joined = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
      // The last character may go on in the next chunk.
      let end = joined.length;
      while (end > 0 && end > joined.length - 4 && joined[end - 1] >= 0x80 && joined[--end] < 0xc0);
      const isUtf8SoFar = isUtf8(joined.subarray(0, end));
      held = Buffer.from(joined.subarray(isUtf8SoFar ? end : joined.length));
      return decode(isUtf8SoFar ? joined.subarray(0, end) : joined);
    },
    end: async () => (legacy ? ((await legacy.end()) ?? "") : decode(held)),
  };
}

function notText(name: string): InputError {
  return new InputError(
    `${name} holds binary data, so it is damaged or in a format that cannot be read. Use delimited text, JSON, xlsx, Parquet or an EasyTPP pickle.`,
  );
}
