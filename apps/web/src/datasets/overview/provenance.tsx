import { formatCount, formatWait, toLabel } from "@aftershock/report";
import type { ReactNode } from "react";
import { formatExactTime } from "../../format/times";
import { Card } from "../../ui/card";
import { Facts } from "../../ui/figures";
import { Moment } from "../../ui/moment";
import { Warnings } from "../../ui/states";
import { labelOf } from "../../uploads/read-options";
import { useZone } from "../../zones/zone";
import type { Dataset, ReadReport } from "../dataset-query";
import { UploadLinks } from "../upload-links";

const ROLES = ["date", "time", "sequence", "mark", "x", "y", "z", "place", "magnitude", "eventId"];

/** The options that leave rows out or change events: those of one file, and those that the first settled for all. */
const FILE_SHAPING = ["where", "start", "end", "binMarks"];
const DATASET_SHAPING = ["clusterMarks", "minMarkCount", "maxMarks", "cut"];

/** Where the version came from, and what the reader chose and noticed. One with no file shows the first file's reading. */
export function Provenance({ dataset: { version, first, sharedWith } }: { dataset: Dataset }): ReactNode {
  const zone = useZone();
  const source = version.readReport ? version : first;
  const { format, columns = {}, settings, rows, resolution } = (source.readReport ?? {}) as ReadReport;
  const { uploads, clock, unobserved } = version;
  const counted = (count: number | undefined) => (count ? formatCount(count) : undefined);
  const given = (options: unknown, names: string[]) =>
    names.map((name) => {
      const value = (options as Record<string, unknown>)[name];
      return { label: labelOf(name), value: value === undefined ? undefined : [value].flat().join(" and ") };
    });
  const spans = unobserved.map(({ start, end }) => (
    <p key={start}>
      {formatExactTime(start, zone)} to {formatExactTime(end, zone)}
    </p>
  ));
  return (
    <Card
      title="How it was read"
      description={
        source.id !== version.id && first.readReport
          ? "This version came from no file. The columns and rows are those of the first."
          : undefined
      }
    >
      <Warnings warnings={version.warnings} />
      <Facts
        items={[
          { label: "Change", value: version.note || undefined },
          { label: "File", value: uploads.length > 0 && <UploadLinks uploads={uploads} /> },
          { label: "Format", value: format },
          ...Object.entries(columns)
            .sort(([a], [b]) => ROLES.indexOf(a) - ROLES.indexOf(b))
            .map(([role, column]) => ({ label: `${toLabel(role)} column`, value: column })),
          {
            label: "Times",
            value: clock.isDate ? `Dates in ${clock.zone}, counted in ${clock.unit}s` : "Plain numbers",
          },
          {
            label: "Times with no offset",
            value: source === version && settings?.timezone && `Read in ${settings.timezone}`,
          },
          { label: "Date order", value: settings?.dateOrder },
          { label: "Holidays", value: clock.holidays },
          { label: "Unobserved", value: spans.length > 0 && spans },
          {
            label: "Rounded to",
            value:
              resolution && (resolution === 1 && clock.unit ? `1 ${clock.unit}` : formatWait(resolution, clock.unit)),
          },
          { label: "Split", value: version.isSplit && "Its own train, dev and test files" },
          ...given(source.readOptions, FILE_SHAPING),
          ...given(first.readOptions, DATASET_SHAPING),
          { label: "Bad rows skipped", value: counted(rows?.bad) },
          { label: "Rows filtered out", value: counted(rows?.filtered) },
          { label: "Outside the window", value: counted(rows?.outsideWindow) },
          { label: "Added by", value: version.createdBy?.name },
          { label: "Added", value: <Moment at={version.createdAt} /> },
          { label: "Shared with", value: sharedWith.length > 0 && sharedWith.map(({ name }) => name).join(", ") },
        ]}
      />
    </Card>
  );
}
