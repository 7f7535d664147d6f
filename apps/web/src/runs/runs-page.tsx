import { toLabel } from "@aftershock/report";
import { Play } from "lucide-react";
import type { ReactNode } from "react";
import { TagFilter } from "../collaboration/tag-filter";
import { ModelFilter } from "../options/model-filter";
import { ProjectFrame } from "../projects/project-frame";
import { LinkButton } from "../ui/button";
import { Card, Toolbar } from "../ui/card";
import { Select } from "../ui/field";
import { SearchBox } from "../ui/search-box";
import { listOf, useUrlState } from "../ui/url-state";
import { RunTable } from "./run-table";
import { CompareButton, useSelection } from "./selection";

const STATUSES = ["QUEUED", "RUNNING", "SUCCEEDED", "FAILED", "CANCELLED"] as const;

export function RunsPage(): ReactNode {
  const [search, setSearch] = useUrlState("q");
  const [model, setModel] = useUrlState("model");
  const [status, setStatus] = useUrlState("status");
  const [tag, setTag] = useUrlState("tag");
  const selection = useSelection();
  const statuses = listOf(STATUSES.find((known) => known === status));
  return (
    <ProjectFrame
      title="Runs"
      actions={({ id }) => (
        <LinkButton variant="primary" icon={Play} href={`/projects/${id}/runs/new`}>
          New run
        </LinkButton>
      )}
    >
      {({ id: projectId }) => (
        <>
          <Toolbar>
            <SearchBox label="Search runs" value={search} onChange={setSearch} />
            <ModelFilter value={model} onChange={setModel} />
            <Select
              compact
              label="Status"
              value={status}
              onChange={(event) => setStatus(event.target.value)}
              choices={[
                { value: "", label: "Any status" },
                ...STATUSES.map((value) => ({ value, label: toLabel(value) })),
              ]}
            />
            <TagFilter projectId={projectId} value={tag} onChange={setTag} />
            <span className="flex-1" />
            <CompareButton selection={selection} />
          </Toolbar>
          <Card flush>
            <RunTable
              selection={selection}
              filter={{ projectId, search: search || undefined, models: listOf(model), statuses, tags: listOf(tag) }}
            />
          </Card>
        </>
      )}
    </ProjectFrame>
  );
}
