import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { Select } from "../ui/field";

const TagsQuery = graphql(`query Tags($projectId: ID!) { tags(projectId: $projectId) { name } }`);

/** A choice among a project's tags. It is left out where there are none. */
export function TagFilter({
  projectId,
  value,
  onChange,
}: {
  projectId: string;
  value: string;
  onChange: (tag: string) => void;
}): ReactNode {
  const tags = useData(TagsQuery, { projectId }).data?.tags ?? [];
  if (tags.length === 0) return null;
  return (
    <Select
      compact
      label="Tag"
      value={value}
      onChange={(event) => onChange(event.target.value)}
      choices={[{ value: "", label: "Any tag" }, ...tags.map(({ name }) => name)]}
    />
  );
}
