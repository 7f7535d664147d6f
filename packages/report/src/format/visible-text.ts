/** Control characters, and those that reorder or break a line unseen. Joiners stay, since scripts and emoji need them. */
const UNSEEN = /[^\P{Cc}\n\t]|[\p{Bidi_Control}\p{Cs}\u2028\u2029\ufffe\uffff]/gu;

/** The most characters that are shown of a name, and of a title or a table's cell, which may hold several names. */
const LONGEST_NAME = 80;
export const LONGEST_TITLE = 200;

/** Shows unseen characters as escapes, so that text from a file cannot steer a terminal or reorder a line. */
export function visibleText(text: string): string {
  return text.replace(UNSEEN, (unseen) => {
    const code = unseen.charCodeAt(0);
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16).padStart(4, "0")}`;
  });
}

/** Text for one cell or label: visible, on one line, and cut in the middle, since names often differ at their ends. */
export function shortText(text: string, longest: number = LONGEST_NAME): string {
  const letters = [...visibleText(text).replace(/\s+/g, " ")];
  if (letters.length <= longest) return letters.join("");
  const tail = Math.floor(longest / 4);
  return [...letters.slice(0, longest - tail - 1), "…", ...letters.slice(letters.length - tail)].join("");
}
