import { Search, SearchX } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { Card } from "../ui/card";
import { Page } from "../ui/page";
import { SearchBox } from "../ui/search-box";
import { Empty } from "../ui/states";
import { useUrlState } from "../ui/url-state";

const SearchQuery = graphql(`
  query Search($text: String!) {
    search(text: $text, first: 20) {
      projects { id name team { name } }
      datasets { id name team { name } project { name } }
      runs { id name model project { name } }
      comments { id body runId datasetId author { name } }
    }
  }
`);

export function SearchPage(): ReactNode {
  const [text, setText] = useUrlState("q");
  const result = useData(SearchQuery, { text }, { pause: !text });
  return (
    <Page title="Search">
      <SearchBox main label="Search everything" value={text} onChange={setText} />
      {text ? (
        <Loaded result={result}>{({ search }) => <Results {...search} />}</Loaded>
      ) : (
        <Empty icon={Search} title="Find your teams’ work">
          Projects, datasets, runs and comments, by name, description or tag.
        </Empty>
      )}
    </Page>
  );
}

function Results({ projects, datasets, runs, comments }: ResultOf<typeof SearchQuery>["search"]) {
  const groups = Object.entries({
    Projects: projects.map(({ id, name, team }) => ({ id, name, href: `/projects/${id}`, note: team.name })),
    Datasets: datasets.map(({ id, name, team, project }) => ({
      id,
      name,
      href: `/datasets/${id}`,
      note: project?.name ?? `Shared by ${team.name}`,
    })),
    Runs: runs.map(({ id, name, model, project }) => ({
      id,
      name,
      href: `/runs/${id}`,
      note: `${model} · ${project.name}`,
    })),
    Comments: comments.map(({ id, body, runId, datasetId, author }) => ({
      id,
      name: body,
      href: runId ? `/runs/${runId}` : `/datasets/${datasetId}`,
      note: author.name,
    })),
  }).filter(([, hits]) => hits.length > 0);
  if (groups.length === 0)
    return (
      <Empty icon={SearchX} title="Nothing matches">
        Try fewer or shorter words.
      </Empty>
    );
  return groups.map(([title, hits]) => (
    <Card key={title} flush title={title}>
      <ul className="divide-y">
        {hits.map(({ id, name, href, note }) => (
          <li key={id}>
            <Link href={href} className="flex justify-between gap-4 px-4 py-2.5 hover:bg-canvas">
              <span className="truncate font-medium">{name}</span>
              <span className="max-w-1/2 shrink-0 truncate text-muted">{note}</span>
            </Link>
          </li>
        ))}
      </ul>
    </Card>
  ));
}
