import { UNIT_MILLISECONDS } from "@aftershock/events";
import { falseAlarmsInput } from "@aftershock/questions/monitor/schema";
import { checkText, type Database, FieldError, type Monitor, summaryOf, type VersionSummary } from "@aftershock/store";
import type { ArgBuilder } from "@pothos/core";
import type { Types } from "../graphql/builder";

const MOST_DELAY_SECONDS = 31 * 86_400;

export type MonitorSettings = Pick<Monitor, "name" | "paused" | "falseAlarmsPerYear" | "delaySeconds">;
export type GivenSettings = { [Key in keyof MonitorSettings]?: MonitorSettings[Key] | null };

export const SETTING_FIELDS: Record<keyof MonitorSettings, string> = {
  name: "Its name.",
  paused: "A paused monitor raises no alarms, and none later for what was over by the time it was resumed.",
  falseAlarmsPerYear: "How many alarms a year may be false, of all kinds together. By default 1.",
  delaySeconds: "How long events may take to arrive: their absence counts only after this. By default 30.",
};

export const settingArgs = (arg: ArgBuilder<Types>) => ({
  name: arg.string({ description: SETTING_FIELDS.name }),
  paused: arg.boolean({ description: SETTING_FIELDS.paused }),
  falseAlarmsPerYear: arg.float({ description: SETTING_FIELDS.falseAlarmsPerYear }),
  delaySeconds: arg.int({ description: SETTING_FIELDS.delaySeconds }),
});

/** Those that were given. Throws a `FieldError` for a bad one. */
export function checkSettings(given: GivenSettings): Partial<MonitorSettings> {
  const settings: Partial<MonitorSettings> = Object.fromEntries(
    Object.entries(given).filter(([, value]) => value !== null),
  );
  const { name, falseAlarmsPerYear, delaySeconds = 0 } = settings;
  if (name !== undefined) checkText("name", name);
  if (!falseAlarmsInput.safeParse(falseAlarmsPerYear).success) {
    throw new FieldError("falseAlarmsPerYear", "The false alarms a year must be from 0.001 to 365.");
  }
  if (delaySeconds < 0 || delaySeconds > MOST_DELAY_SECONDS) {
    throw new FieldError(
      "delaySeconds",
      `The delay must be from 0 to ${MOST_DELAY_SECONDS} seconds, which is 31 days.`,
    );
  }
  return settings;
}

export async function latestSummary(db: Database, datasetId: string): Promise<VersionSummary> {
  return summaryOf(await db.datasetVersion.findFirstOrThrow({ where: { datasetId }, orderBy: { number: "desc" } }));
}

/** The time of a dataset's last event, or the present if that is earlier. */
export function presentOf({ clock, end }: VersionSummary): number {
  const now = clock.kind === "date" ? Date.now() / UNIT_MILLISECONDS[clock.unit] : Infinity;
  return Math.min(end ?? 0, now);
}
