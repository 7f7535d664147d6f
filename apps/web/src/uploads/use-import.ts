import Router from "next/router";
import { useEffect, useState } from "react";
import { formatCount, plural } from "../format/numbers";
import { graphql, type ResultOf } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { useLive } from "../graphql/use-live";
import { toast } from "../ui/toast";

export const ImportDataset = graphql(`
  mutation ImportDataset($projectId: ID!, $uploadIds: [ID!]!, $name: String, $options: ReadOptions) {
    importDataset(projectId: $projectId, uploadIds: $uploadIds, name: $name, options: $options) { import { id } error { message } }
  }
`);

const ImportQuery = graphql(
  `query Import($id: ID!) { import(id: $id) { id status progress error addedEvents skippedEvents dataset { id } } }`,
);
const ImportUpdated = graphql(`subscription ImportUpdated($id: ID!) { importUpdated(id: $id) { id } }`);

type Import = ResultOf<typeof ImportQuery>["import"];

export interface FollowedImport {
  /** Begins to follow an import, or with no id forgets the last. */
  follow: (id: string | undefined) => void;
  isRunning: boolean;
  progress?: number;
  error?: string | null;
}

/** Follows an import, and goes to its dataset once it has succeeded. */
export function useImport(): FollowedImport {
  const [id, follow] = useState<string>();
  const { data, refresh } = useData(
    ImportQuery,
    { id: id ?? "" },
    { pause: !id, pollWhile: (answer) => answer.import.status === "RUNNING" },
  );
  const current = data?.import.id === id ? data?.import : undefined;
  useLive(ImportUpdated, (current?.status ?? "RUNNING") === "RUNNING" ? id : undefined, refresh);
  const datasetId = current?.dataset?.id;
  const outcome = current?.status === "SUCCEEDED" && describeOutcome(current);
  useEffect(() => {
    if (!outcome) return;
    toast(outcome);
    void Router.push(`/datasets/${datasetId}`);
  }, [datasetId, outcome]);
  return {
    follow,
    isRunning: id !== undefined && current?.status !== "FAILED",
    progress: current?.progress || undefined,
    error: current?.error,
  };
}

function describeOutcome({ addedEvents, skippedEvents }: Import): string {
  if (!addedEvents) return "Every event was there already, so no version was made.";
  return `Imported ${plural(addedEvents, "event")}${skippedEvents ? `, and skipped ${formatCount(skippedEvents)} already there` : ""}.`;
}
