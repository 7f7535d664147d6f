import { createContext, type ReactNode, useContext, useSyncExternalStore } from "react";
import { Segments } from "../ui/segments";

const PREFERENCE = "times";

const DataZone = createContext("UTC");
const listeners = new Set<() => void>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function prefer(choice: string): void {
  localStorage.setItem(PREFERENCE, choice);
  for (const listener of listeners) listener();
}

/** Tells what lies inside it which zone the data have. `Page` does so for a whole page. */
export function ZoneProvider({ zone, children }: { zone?: string | null; children: ReactNode }): ReactNode {
  const outer = useContext(DataZone);
  return <DataZone value={zone ?? outer}>{children}</DataZone>;
}

/**
 * The zone to show and to read times in: that of the data, or UTC if the user has switched to it. A component that
 * stands above the provider passes the data's zone itself.
 */
export function useZone(dataZone?: string | null): string {
  const provided = useContext(DataZone);
  const prefersUtc = useSyncExternalStore(subscribe, () => localStorage.getItem(PREFERENCE) === "UTC");
  return prefersUtc ? "UTC" : (dataZone ?? provided);
}

/** Switches every page between the data's zone and UTC. Where the two are the same, it only names the zone. */
export function ZoneSwitch({ zone }: { zone: string }): ReactNode {
  const shown = useZone(zone);
  return (
    <div className="flex items-center gap-2 text-muted text-xs">
      <span>
        Times in <span className={zone === "UTC" ? "" : "hidden print:inline"}>{shown}</span>
      </span>
      {zone !== "UTC" && (
        <Segments label="Time zone shown" choices={{ [zone]: zone, UTC: "UTC" }} value={shown} onChange={prefer} />
      )}
    </div>
  );
}
