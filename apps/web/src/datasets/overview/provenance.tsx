import type { ReactNode } from "react";
import { formatCount } from "../../format/numbers";
import { formatWait } from "../../format/times";
import { toLabel } from "../../format/words";
import { Card } from "../../ui/card";
import { Facts } from "../../ui/figures";
import { Moment } from "../../ui/moment";
import { Warnings } from "../../ui/states";
import type { Dataset, ReadReport } from "../dataset-query";
import { UploadLinks } from "../upload-links";

const ROLES = ["date", "time", "sequence", "mark", "x", "y", "z", "place", "magnitude"];

/** Where the version came from, and what the reader chose and noticed. */
export function Provenance({ dataset: { version, sharedWith } }: { dataset: Dataset }): ReactNode {
  const { format, columns = {}, rows, resolution } = (version.readReport ?? {}) as ReadReport;
  const { uploads, clock } = version;
  const counted = (count: number | undefined) => (count ? formatCount(count) : undefined);
  return (
    <Card title="How it was read">
      <Warnings warnings={version.warnings} />
      <Facts
        items={[
          { label: "File", value: uploads.length > 0 && <UploadLinks uploads={uploads} /> },
          { label: "Format", value: format },
          ...Object.entries(columns)
            .sort(([a], [b]) => ROLES.indexOf(a) - ROLES.indexOf(b))
            .map(([role, column]) => ({ label: `${toLabel(role)} column`, value: column })),
          { label: "Times", value: clock.isDate ? `Dates in UTC, counted in ${clock.unit}s` : "Plain numbers" },
          {
            label: "Rounded to",
            value:
              resolution && (resolution === 1 && clock.unit ? `1 ${clock.unit}` : formatWait(resolution, clock.unit)),
          },
          { label: "Split", value: version.isSplit && "Its own train, dev and test files" },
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
