import { EXACT_SCORE, keyOf, nameScore, WORD_SCORE, wordsOf } from "../../table/column-names";

/** How surely a column of dates holds the time of the event itself, to judge by its name. */
export const RANKS = {
  /** "time", as exported files call it. */
  own: 100,
  /** "event_date", "Date of incident". */
  occurrence: 95,
  /** "timestamp", "date": a time, without saying of what. */
  general: 90,
  /** "start_time", "Opened". */
  start: 72,
  /** "created_at", "Received". */
  creation: 70,
  /** "order_date". */
  other: 50,
  /** "Date reported". */
  report: 45,
  unnamed: 40,
  /** "Closed date", "updated". */
  later: 20,
  /** "Date of birth". */
  unrelated: 5,
} as const;

const anyOf = (words: string): RegExp => new RegExp(`\\b(?:${words.trim().split(/\s+/).join("|")})\\b`);

/** The first that fits decides, so "event_end" is a later time and "incident_reported" a report. */
const MEANINGS: [RegExp, number][] = [
  [
    anyOf(
      String.raw`birth\w* dob born geburt\w* nacimiento naissance nascita expir\w* valid deadline due signup signed joined join hire hired regist(?:ered|ration)`,
    ),
    RANKS.unrelated,
  ],
  [
    anyOf(String.raw`end ended ending ends stop stopped finish\w* to until close closed closing closure resol\w* complet\w*
      updat\w* upd modif\w* changed edited revis\w* last dropoff drop return\w* ship\w* deliver\w* discharge\w* clear\w*
      cancel\w* delet\w* added entered entry insert\w* ingest\w* load\w* import\w* export\w* extract\w* download\w* sync\w*
      processed indexed scraped retrieved fetched refresh\w* ende geschlossen geandert erledigt fin cierre cloture fine
      decision decided disposition outcome paid approved repaired fixed chiusura fim eind\w* actualiza\w* aggiorna\w*`),
    RANKS.later,
  ],
  [anyOf(String.raw`report\w* rptd rpt notif\w* publi\w* record recorded melde\w* registro`), RANKS.report],
  [
    anyOf(String.raw`creat\w* request\w* receiv\w* submit\w* submission logged filed lodged raised placed sent issued erstell\w* eingang\w*
      creacion creazione`),
    RANKS.creation,
  ],
  [
    anyOf(String.raw`event evt occ occur\w* happened incident origin orig ot onset crash accident collision offen[cs]e
      ereignis\w* unfall\w* tat evento evenement hecho ocurrencia ocorrencia`),
    RANKS.occurrence,
  ],
  [
    anyOf(String.raw`start\w* begin\w* began open opened opening from fr pickup arriv\w* dep depart\w* discover\w* anfang\w*
      eroffn\w* inicio apertura abertura debut ouverture inizio`),
    RANKS.start,
  ],
];

const TIME_WORD =
  anyOf(`dates? times? timestamp datetime stamp dt tm ts dttm datum uhrzeit zeit fecha hora heure data ora
  dia jour tag tijd day hour hr hours hhmm hhmmss hrmn clock tod время дата`);
/** Words that say how a time is written, and not what it is the time of. */
const FILLER = anyOf(`of the at on de del du di da der des utc gmt local lt iso str string text unix epoch ms
  24h? y+m+d+ sql`);
const NAMES_A_DATE = /date|datum|fecha|\bday\b|\bdata\b|\btag\b|\bjour\b|\bdt$|ymd|yymmdd|дата|日期/;
const NAMES_A_CLOCK = /\b(?:hour|hr|hh|hhmm|hhmmss|hrmn|clock|tod|tm|timeofday)$/;
const NAMES_A_LENGTH =
  anyOf(String.raw`duration dur dauer duracion duree durata elapsed length delay wait\w* latency lag
  spent taken total moving lap pace split best avg average response handl\w* talk hold travel run runtime min mins
  minutes sec secs seconds ms`);
const NAMES_A_GAP =
  anyOf(String.raw`inter\s?(?:arrival|event|spike|occurrence|failure|purchase)\w* gaps? isis? iats? iei iet
  intervals? wait waits waiting\w* delta\w* dt diff tbf between headways? since\s?(?:the\s)?(?:last|prev\w*|prior)\w*
  timesincelast\w* time(?:diff|delta|gap)\w* zwischenankunft\w* abstand intervalo intervalle`);

const spelled = (name: string): string => wordsOf(name).join(" ");

export function namesADate(name: string): boolean {
  return NAMES_A_DATE.test(spelled(name).replace(/update|candidate|validate/g, ""));
}

export function namesAClock(name: string): boolean {
  return nameScore(name, "time") > 0 || NAMES_A_CLOCK.test(spelled(name));
}

/** Whether a name is that of a length of time, such as "Time (min)" or "lap_time". */
export function namesALength(name: string): boolean {
  return NAMES_A_LENGTH.test(spelled(name).replace(/\b(?:hr|hour) min(?: sec)?\b/, ""));
}

/** Whether a name is that of the time between events. */
export function namesAGap(name: string): boolean {
  return NAMES_A_GAP.test(spelled(name));
}

/** The words that say what a time is the time of: "occ" for both "DATE OCC" and "TIME OCC", and none for "Date (UTC)". */
export function subjectOf(name: string): string[] {
  const words = wordsOf(name.replace(/[([][^)\]]*[)\]]/g, "")).filter((word) => !TIME_WORD.test(word));
  return words
    .map((word) =>
      /^(?:up|candi|vali)date/.test(word)
        ? word
        : word.replace(/^date|^time|(?:date)?time(?:stamp)?$|date$|s?(?:datum|zeit)$/g, ""),
    )
    .filter((word) => word !== "" && !FILLER.test(word) && !TIME_WORD.test(word));
}

/** The rank that the words of `subjectOf` give, if they are known. */
export function rankOfSubject(subject: string[]): number | undefined {
  return MEANINGS.find(([words]) => words.test(subject.join(" ")))?.[1];
}

/** One of `RANKS`, or a fraction above it that keeps the order of the usual names. */
export function rankOfName(name: string): number {
  const score = nameScore(name, "time");
  if (score === EXACT_SCORE) return RANKS.own;
  const subject = subjectOf(name);
  const known = rankOfSubject(subject);
  if (score > WORD_SCORE) return (known === RANKS.occurrence ? known : RANKS.general) + score / 1000;
  if (known !== undefined) return known;
  if (score === 0 && !namesADate(name)) return RANKS.unnamed;
  return subject.length === 0 ? RANKS.general : RANKS.other;
}

/** Whether two names differ only as "date1" and "date2" or "time_a" and "time_b" do. */
export function differOnlyInNumber(left: string, right: string): boolean {
  const stem = (name: string): string => keyOf(spelled(name).replace(/\d+| \p{L}$/gu, ""));
  return stem(left) === stem(right);
}
