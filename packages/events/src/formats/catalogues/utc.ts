/** Catalogues are in UTC without saying so, and a zone given for the data's calendar must not move their times. */
export function inUtc(time: string): string {
  return /(?:^|[T ])\d\d?:\d\d(?::\d\d(?:[.,]\d*)?)?$/.test(time) ? `${time}Z` : time;
}

/** ISO text from a catalogue's "2023/03/09" and "13:18:33.00". */
export function utcStamp(date: string, time: string): string {
  return inUtc(`${date.replaceAll("/", "-")}T${time}`);
}
