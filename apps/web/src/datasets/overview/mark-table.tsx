import { formatCount, formatPercent } from "@aftershock/report";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../../ui/button";
import { Card } from "../../ui/card";
import { downloadCsv } from "../../ui/download";
import { ShareBar } from "../../ui/figures";
import { Table } from "../../ui/table";
import type { ViewProps } from "./view-query";

const MOST_SHOWN = 200;

export function MarkTable({ version, view, colors }: ViewProps): ReactNode {
  const rows = version.marks
    .map(({ name }, mark) => ({
      mark: name,
      events: view.markCounts[mark],
      share: view.markCounts[mark] / (view.eventCount || 1),
    }))
    .sort((a, b) => b.events - a.events);
  return (
    <Card
      flush
      title="Marks"
      description={
        rows.length > MOST_SHOWN && `The ${MOST_SHOWN} commonest. The download has all ${formatCount(rows.length)}.`
      }
      actions={
        <Button variant="quiet" icon={Download} label="Download Marks" onClick={() => downloadCsv("Marks", rows)} />
      }
    >
      <div className="*:max-h-84">
        <Table
          label="Marks"
          rows={rows.slice(0, MOST_SHOWN)}
          columns={[
            { header: "Mark", cell: ({ mark }) => mark },
            { header: "Events", numeric: true, cell: ({ events }) => formatCount(events) },
            { header: "Share", numeric: true, cell: ({ share }) => formatPercent(share) },
            {
              header: "Share as a bar",
              unlabelled: true,
              cell: ({ mark, share }) => <ShareBar share={share} color={colors.colorOf(mark)} />,
            },
          ]}
        />
      </div>
    </Card>
  );
}
