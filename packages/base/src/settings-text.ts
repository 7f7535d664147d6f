import { InputError } from "./input-error";

/** A setting's value: a number or JSON where it is one, and otherwise the text itself. */
export function parseSettingValue(text: string): unknown {
  if (text !== "" && Number.isFinite(Number(text))) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Reads "hawkes" or "hawkes:decay=2,baseline=[0.1,0.3]". Commas within brackets or quotes belong to a value. */
export function parseNameAndSettings(text: string): { name: string; settings: Record<string, unknown> } {
  const colon = text.indexOf(":");
  if (colon < 0) return { name: text.trim(), settings: {} };
  const entries = splitAtCommas(text.slice(colon + 1)).map((setting) => {
    const equals = setting.indexOf("=");
    if (equals < 1) throw new InputError(`In "${text}", write "${setting}" as name=value, such as epochs=20.`);
    return [setting.slice(0, equals).trim(), parseSettingValue(setting.slice(equals + 1).trim())];
  });
  return { name: text.slice(0, colon).trim(), settings: Object.fromEntries(entries) };
}

function splitAtCommas(text: string): string[] {
  const pieces = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|./gs)) {
    if (token === "[" || token === "{") depth++;
    if (token === "]" || token === "}") depth--;
    if (token === "," && depth === 0) pieces.push("");
    else pieces[pieces.length - 1] += token;
  }
  return pieces;
}
