import { InputError, listNames, quoted } from "@aftershock/base";

/** A country, state or region whose holidays are known, spelled as a clock keeps it: "CA-ON" for "ca-on". */
export async function holidayRegion(given: string): Promise<string> {
  // The rules of all countries take a while to load, and most reads need none.
  const { default: Holidays } = await import("date-holidays");
  const rules = new Holidays();
  const codes: string[] = [];
  for (const code of given.trim().toUpperCase().split(/[-._]/)) {
    const [country, state] = codes;
    const levels = [
      () => rules.getCountries("en"),
      () => rules.getStates(country, "en"),
      () => rules.getRegions(country, state, "en"),
    ];
    const known = Object.entries(levels[codes.length]?.() ?? {});
    const match = known.find(([key, name]) => key.toUpperCase() === code || String(name).toUpperCase() === code);
    if (!match)
      throw unknownRegion(
        given,
        codes,
        known.map(([key]) => key),
      );
    codes.push(match[0]);
  }
  return codes.join("-");
}

function unknownRegion(given: string, whole: string[], parts: string[]): InputError {
  const name = whole.join("-");
  let advice = "Give a country's two-letter code and perhaps a state's, such as GB, IT or CA-ON.";
  if (whole.length > 0) {
    advice = `Give ${name} alone${parts.length > 0 ? `, or with one of ${listNames(parts, 60)}` : ""}.`;
  }
  return new InputError(`--holidays ${quoted(given)} names no region whose holidays are known. ${advice}`);
}
