import { Upload } from "lucide-react";
import type { ReactNode } from "react";
import { TagFilter } from "../collaboration/tag-filter";
import { ProjectFrame } from "../projects/project-frame";
import { LinkButton } from "../ui/button";
import { Card, Toolbar } from "../ui/card";
import { SearchBox } from "../ui/search-box";
import { listOf, useUrlState } from "../ui/url-state";
import { DatasetTable, SharedDatasets } from "./dataset-table";

export function DatasetsPage(): ReactNode {
  const [search, setSearch] = useUrlState("search");
  const [tag, setTag] = useUrlState("tag");
  return (
    <ProjectFrame
      title="Datasets"
      actions={({ id }) => (
        <LinkButton variant="primary" icon={Upload} href={`/projects/${id}/datasets/new`}>
          Upload a file
        </LinkButton>
      )}
    >
      {({ id, team }) => (
        <>
          <Toolbar>
            <SearchBox label="Search datasets" value={search} onChange={setSearch} />
            <TagFilter projectId={id} value={tag} onChange={setTag} />
          </Toolbar>
          <Card flush>
            <DatasetTable filter={{ projectId: id, search: search || undefined, tags: listOf(tag) }} />
          </Card>
          <SharedDatasets team={team} />
        </>
      )}
    </ProjectFrame>
  );
}
