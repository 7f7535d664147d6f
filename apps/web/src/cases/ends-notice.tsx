import Link from "next/link";
import type { ReactNode } from "react";
import { useData } from "../graphql/use-data";
import { Notice } from "../ui/states";
import { EndsQuery } from "./ends-fields";

const TITLE = "These sequences look like cases that end";

/** On the import page, of the head of the file. */
export function EndsProposal({ reason }: { reason: string }): ReactNode {
  return (
    <Notice title={TITLE}>
      Of the first rows: {reason} After the import, the tab “Cases” lists the open ones and forecasts the backlog, and
      new runs begin with “Sequences end” ticked.
    </Notice>
  );
}

/** On a dataset's overview. */
export function EndsNotice({ datasetId }: { datasetId: string }): ReactNode {
  const evidence = useData(EndsQuery, { datasetId }).data?.dataset.version.ends;
  if (!evidence) return null;
  return (
    <Notice title={TITLE}>
      {evidence.reason}{" "}
      <Link className="link" href={`/datasets/${datasetId}/cases`}>
        See which are open, and the backlog to expect
      </Link>
      .
    </Notice>
  );
}
