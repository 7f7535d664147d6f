import { toLabel } from "@aftershock/report";
import { History } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { graphql, type ResultOf, type VariablesOf } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { jobName } from "../projects/job-names";
import { Moment } from "../ui/moment";
import { Pager, usePaging } from "../ui/paging";
import { Empty } from "../ui/states";

const ActivityQuery = graphql(
  `
  query Activity($projectId: ID, $teamId: ID, $account: Boolean, $search: String, $first: Int!, $after: String) {
    activity(projectId: $projectId, teamId: $teamId, account: $account, search: $search, first: $first, after: $after) {
      nodes { id action detail createdAt subjectKind subjectId subjectName actor { name } }
      pageInfo { ...PageInfo }
    }
  }
`,
  [PageInfo],
);

/** Where the page of each kind of subject lies. */
const SUBJECT_PATHS: Record<string, string | undefined> = {
  project: "/projects",
  dashboard: "/dashboards",
  dataset: "/datasets",
  run: "/runs",
  sweep: "/sweeps",
  namedModel: "/models",
  schedule: "/schedules",
  monitor: "/monitors",
  team: "/teams",
};

export interface ActivityFeedProps {
  filter: Omit<VariablesOf<typeof ActivityQuery>, "first" | "after">;
  size?: number;
  /** Shows only the latest entries, with no pager. */
  brief?: boolean;
}

export function ActivityFeed({ filter, size, brief }: ActivityFeedProps): ReactNode {
  const paging = usePaging(filter, size);
  const result = useData(ActivityQuery, { ...filter, ...paging.variables });
  return (
    <Loaded result={result}>
      {({ activity }) => (
        <>
          {activity.nodes.length === 0 && (
            <Empty icon={History} title={filter.search ? "Nothing matches" : "Nothing has happened yet"} />
          )}
          <ol className="divide-y">
            {activity.nodes.map((entry) => (
              <Entry key={entry.id} {...entry} />
            ))}
          </ol>
          {!brief && <Pager paging={paging} connection={activity} />}
        </>
      )}
    </Loaded>
  );
}

function Entry({
  action,
  actor,
  detail,
  createdAt,
  subjectKind,
  subjectId,
  subjectName,
}: ResultOf<typeof ActivityQuery>["activity"]["nodes"][number]) {
  const path = /\.(purged|deleted)$/.test(action) ? undefined : SUBJECT_PATHS[subjectKind];
  return (
    <li className="px-4 py-2">
      <div>
        <span className={action.endsWith(".failed") ? "text-bad" : undefined}>{toLabel(action)}: </span>
        {path ? (
          <Link className="link" href={`${path}/${subjectId}`}>
            {subjectName}
          </Link>
        ) : (
          <span className="font-medium">{subjectKind === "job" ? jobName(subjectName) : subjectName}</span>
        )}
      </div>
      <p className="line-clamp-3 text-muted text-xs">
        {actor?.name ?? "Aftershock"} · <Moment at={createdAt} />
        {detail && ` · ${detail}`}
      </p>
    </li>
  );
}
