import type { ReactNode } from "react";
import { ProjectFrame } from "../projects/project-frame";
import { TeamFrame } from "../teams/team-frame";
import { Card } from "../ui/card";
import { SearchBox } from "../ui/search-box";
import { useUrlState } from "../ui/url-state";
import { ActivityFeed, type ActivityFeedProps } from "./activity-feed";

export function ProjectActivityPage(): ReactNode {
  return <ProjectFrame title="Activity">{({ id }) => <SearchableFeed filter={{ projectId: id }} />}</ProjectFrame>;
}

export function TeamActivityPage(): ReactNode {
  return <TeamFrame>{({ id }) => <SearchableFeed filter={{ teamId: id }} />}</TeamFrame>;
}

function SearchableFeed({ filter }: ActivityFeedProps) {
  const [search, setSearch] = useUrlState("search");
  return (
    <Card
      flush
      title="Who did what"
      actions={<SearchBox label="Search activity" value={search} onChange={setSearch} />}
    >
      <ActivityFeed filter={{ ...filter, search }} />
    </Card>
  );
}
