import { visibleText } from "./format/visible-text";

/** In the order of the alphabet. "-" stands for a letter that has no command, since it looks like a Latin one. */
const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon phi chi psi omega";
const GREEK_CAPITALS = "- - Gamma Delta - - - Theta - - Lambda - - Xi - Pi - - Sigma - Upsilon Phi - Psi Omega";

function greek(names: string, first: number): [string, string][] {
  return names.split(" ").flatMap((name, index): [string, string][] => {
    return name === "-" ? [] : [[String.fromCharCode(first + index), `$\\${name}$`]];
  });
}

/** What LaTeX would obey, or would set as another sign. A row that began with [ or * would join the \\ before it. */
const ESCAPES: Record<string, string | undefined> = {
  ...Object.fromEntries([..."{}$&#_%"].map((special) => [special, `\\${special}`])),
  ...Object.fromEntries([..."[]*"].map((special) => [special, `{${special}}`])),
  ...Object.fromEntries([...greek(GREEK, 0x3b1), ...greek(GREEK_CAPITALS, 0x391)]),
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "`": "\\textasciigrave{}",
  "−": "$-$",
  "±": "$\\pm$",
  "×": "$\\times$",
  "¬": "$\\neg$",
  "≤": "$\\leq$",
  "≥": "$\\geq$",
  "→": "$\\rightarrow$",
  "–": "--",
  "…": "\\ldots{}",
};

/** What pdfLaTeX sets with no package. It stops at most other characters. */
const PLAIN = /[ -~¡£§©®°²³µ·¹¿À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹ-ž—‘’“”€]/u;

/** Text that LaTeX sets as it stands. Other scripts are left to XeLaTeX and LuaLaTeX, and pdfLaTeX shows their codes. */
export function latexText(text: string): string {
  const letters = [...visibleText(text).replace(/\s+/g, " ").normalize()];
  const escapeAt = (letter: string, index: number): string => {
    // Two hyphens would become a dash.
    if (letter === "-" && letters[index + 1] === "-") return "-{}";
    if (ESCAPES[letter] || PLAIN.test(letter)) return ESCAPES[letter] ?? letter;
    const code = letter.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
    return `{\\ifdefined\\Umathchar ${letter}\\else(U+${code})\\fi}`;
  };
  return letters.map(escapeAt).join("");
}
