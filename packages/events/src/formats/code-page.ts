/** Below this, the statistics of a few names say less than the shape of their bytes does. */
const CONFIDENT = 60;

/**
 * The likeliest encoding of text that is not UTF-8. Accents scattered among ASCII letters are taken for Western
 * European, since nothing tells the Latin code pages apart in a few names. Runs of high bytes are another script.
 */
export async function guessCodePage(chunk: Buffer): Promise<string> {
  const words = (chunk.toString("latin1").match(/[@-z\x80-\xff]+/g) ?? []).filter((word) => /[\x80-\xff]/.test(word));
  const text = words.join(" ");
  const highShare = text.replace(/[^\x80-\xff]/g, "").length / words.join("").length;
  if (highShare < 0.5 || !/[\x80-\xff]{3}|(?:[\x81-\x9f][@-~]){3}/.test(text)) return "windows-1252";

  const { analyse } = await import("chardet");
  const [best] = analyse(Buffer.from(text, "latin1"));
  const name = best?.name.toLowerCase() ?? "";
  if (text.length > 200 && best.confidence >= CONFIDENT && /^(?:shift_jis|gb18030|big5|euc-)/.test(name)) return name;
  if (text.length > 200 && /^(?:windows-125[356]|koi8-r|iso-8859-[78])/.test(name)) return name;

  // The last word may be cut short by the end of the chunk.
  const whole = words.length > 20 ? words.slice(0, -1) : words;
  const mostly = (shape: RegExp): boolean => whole.filter((word) => shape.test(word)).length >= 0.9 * whole.length;
  if (mostly(/^[\xc0-\xff\xa8]?[\xe0-\xff\xb8]+$/)) return "windows-1251";
  if (/[\x81-\x9f]/.test(text) && mostly(/^(?:[\x81-\x9f\xe0-\xef].|[@-z\xa1-\xdf])+$/s)) return "shift_jis";
  if (mostly(/^(?:[\xb0-\xc8][\xa1-\xfe]|[@-z])+$/)) return "euc-kr";
  if (mostly(/^(?:[\xa1-\xf7][\xa1-\xfe]|[@-z])+$/)) return "gb18030";
  return mostly(/^[\xc0-\xff\xa8\xb8@-z]+$/) ? "windows-1251" : "big5";
}
