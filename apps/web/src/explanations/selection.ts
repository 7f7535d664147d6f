import { setParams, useParam } from "../ui/url-state";

/** What is left out of the intensity: some events, or all those of one mark. It is kept in the URL. */
export interface Selection {
  /** Places in the sequence, in the order picked. */
  events: number[];
  mark?: string;
  isEmpty: boolean;
  /** The event picked last, whose own intensity is explained. */
  focus?: number;
  set: (events: number[]) => void;
  toggle: (event: number) => void;
  setMark: (mark: string) => void;
}

export function useSelection(): Selection {
  const events = (useParam("events").match(/\d{1,9}/g) ?? []).map(Number);
  const mark = useParam("without") || undefined;
  const set = (picked: number[]) => setParams({ events: [...new Set(picked)].join("."), without: "" });
  return {
    events,
    mark,
    isEmpty: events.length === 0 && mark === undefined,
    focus: events.at(-1),
    set,
    toggle: (event) => set(events.includes(event) ? events.filter((other) => other !== event) : [...events, event]),
    setMark: (without) => setParams({ events: "", without }),
  };
}
