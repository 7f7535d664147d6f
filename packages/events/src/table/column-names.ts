import { InputError, listNames, quoted } from "@aftershock/base";

/** The words of a column name, whatever its case, accents and separators: "EventTime (UTC)" → event, time, utc. */
export function wordsOf(name: string): string[] {
  const spaced = name.slice(0, 200).replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  return (
    spaced
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? []
  );
}

/** A name with all that can differ between spellings taken out. */
export function keyOf(name: string): string {
  return wordsOf(name).join("");
}

interface Vocabulary {
  /** Whole names, the best first. */
  names: string[];
  /** Words that suggest the role inside a longer name. */
  words?: RegExp;
  /** Words that speak against it. */
  unless?: RegExp;
}

const list = (names: string): string[] => names.split(/\s+/);

const VOCABULARY = {
  time: {
    names: list(`time timestamp datetime eventtime origintime timetimestamp times timestamps eventtimes timesincestart
      t ts date eventdate occurredat when epoch unixtime spiketime spiketimes arrivaltime onset zeit zeitpunkt
      zeitstempel datum uhrzeit fecha fechahora hora tiempo temps heure horodatage data ora tijd время дата 时间 日期 日時 時刻`),
    words: /(?:time|times|timestamp|date|datum|zeit|fecha|hora|heure)\b|\b(?:ts|epoch|unix|utc|created|occurred|at)\b/,
    unless:
      /\b(?:last|delta|gap|duration|zone|birth|lifetime|runtime|response|wait|waiting|travel|error|update|spent|taken|total|lead|processing)\b/,
  },
  sequence: {
    names: list(`sequence sequenceid seq seqid seqidx sequenceindex caseid case caseconceptname traceid trace trial
      trialid sessionid session streamid stream seriesid series episode episodeid realization cascadeid userid user
      customerid customer patientid patient subjectid subject entityid entity ticketid`),
    words: /\b(?:sequence|seq|case|trial|session)(?: (?:id|no|nr|num|number|name|key|index))?$/,
  },
  mark: {
    names: list(`mark marks eventtype typeevent type types activity activityid activityname conceptname category label
      class kind event eventname action side neuron neuronid marker primarytype offense offence typ tipo kategorie
      categorie categoria тип 类型 code`),
    words: /\b(?:mark|type|category|activity|label|class)\b/,
    unless: /\b(?:mag|magnitude|depth|location|geometry|data|content|file|user)\b/,
  },
  longitude: {
    names: list("longitude lon long lng longitud longitudine lange laenge langengrad lengtegraad долгота 经度 経度"),
    words: /\b(?:longitude|lon|lng)\b/,
    unless: /\berr/,
  },
  latitude: {
    names: list("latitude lat latitud latitudine breite breitengrad breedtegraad широта 纬度 緯度"),
    words: /\b(?:latitude|lat)\b/,
    unless: /\berr/,
  },
  x: {
    names: list("x easting xcoordinate xcoord coordx posx xpos positionx locx"),
    words: /^x (?:km|m|cm|mm|px)$|\. ?x$/,
  },
  y: {
    names: list("y northing ycoordinate ycoord coordy posy ypos positiony locy"),
    words: /^y (?:km|m|cm|mm|px)$|\. ?y$/,
  },
  z: { names: ["z"] },
  place: { names: list("place location locationid placeid") },
  magnitude: {
    names: list("magnitude mag magnitudes mw ml magnitud magnitudo magnituda магнитуда 震级"),
    words: /\b(?:magnitude|mag)\b/,
    unless: /\b(?:type|error|err|nst|source|author|uncertainty|class)\b/,
  },
  eventId: {
    names:
      list(`eventid id uuid guid eventuuid evid publicid uniquekey uniqueid tradeid transactionid recordid messageid
      incidentid`),
  },
} satisfies Record<string, Vocabulary>;

export type NamedRole = keyof typeof VOCABULARY;
export const NAMED_ROLES = Object.keys(VOCABULARY) as NamedRole[];

/** The score of the role's own name. Other whole names score above `WORD_SCORE`, in the order of the vocabulary. */
export const EXACT_SCORE = 200;
export const WORD_SCORE = 50;

/** How strongly a column's name suggests a role; 0 for not at all. */
export function nameScore(name: string, role: NamedRole): number {
  const { names, words, unless }: Vocabulary = VOCABULARY[role];
  const bare = name.slice(0, 200).replace(/[([][^)\]]*[)\]]/g, "");
  const rank = Math.max(names.indexOf(keyOf(name)), names.indexOf(keyOf(bare)));
  if (rank >= 0) return EXACT_SCORE - rank;
  const spelled = wordsOf(bare).join(" ");
  return words?.test(spelled) && !unless?.test(spelled) ? WORD_SCORE : 0;
}

/** The column that a user means: by its name, in any case or spacing, or by its number from 1. */
export function findColumn(header: string[], wanted: string): number | undefined {
  const key = keyOf(wanted);
  const found = [header.indexOf(wanted), key ? header.findIndex((name) => keyOf(name) === key) : -1];
  if (/^\d+$/.test(wanted) && +wanted <= header.length) found.push(+wanted - 1);
  return found.find((index) => index >= 0);
}

/** The columns of an option that may name several, as "year+month+day" does. */
export function requireColumns(table: { name: string; header: string[] }, wanted: string, flag: string): number[] {
  const isList = /[,+]/.test(wanted) && !table.header.includes(wanted);
  const listed = isList ? wanted.split(/[,+]/).map((name) => name.trim()) : [];
  const isOne =
    listed.some((name) => findColumn(table.header, name) === undefined) &&
    findColumn(table.header, wanted) !== undefined;
  return (isList && !isOne ? listed : [wanted]).map((name) => requireColumn(table, name, flag));
}

/** As `findColumn`, but a column that is not there is the user's mistake, made in `flag`. */
export function requireColumn(table: { name: string; header: string[] }, wanted: string, flag: string): number {
  const index = findColumn(table.header, wanted);
  if (index !== undefined) return index;
  throw new InputError(
    `${table.name} has no column ${quoted(wanted)}, which ${flag} names. Its columns are ${listNames(table.header, 30)}.`,
  );
}
