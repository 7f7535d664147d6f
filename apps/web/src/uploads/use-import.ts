import { formatCount, plural } from "@aftershock/report";
import Router from "next/router";
import { useEffect, useState } from "react";
import { graphql, type ResultOf } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { useLive } from "../graphql/use-live";
import { toast } from "../ui/toast";

export const ImportDataset = graphql(`
  mutation ImportDataset($projectId: ID!, $uploadIds: [ID!]!, $name: String, $options: ReadOptions, $idempotencyKey: String) {
    importDataset(projectId: $projectId, uploadIds: $uploadIds, name: $name, options: $options, idempotencyKey: $idempotencyKey) { import { id } error { message } }
  }
`);

const ImportQuery = graphql(
  `query Import($id: ID!) { import(id: $id) { id status progress error errorField addedEvents skippedEvents revisedEvents warnings dataset { id } } }`,
);
const ImportUpdated = graphql(`subscription ImportUpdated($id: ID!) { importUpdated(id: $id) { id } }`);

type Import = ResultOf<typeof ImportQuery>["import"];

export interface FollowedImport {
  /** Begins to follow an import, or with no id forgets the last. */
  follow: (id: string | undefined) => void;
  isRunning: boolean;
  /** The id of the last import that is known to have failed. What is sent after it is a new request, and no retry. */
  lastFailed?: string;
  progress?: number;
  error?: string | null;
  /** Whether it failed only for want of a confirmation that its distant events are right. */
  asksIfDistant: boolean;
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
  const [lastFailed, setLastFailed] = useState<string>();
  if (current?.status === "FAILED" && current.id !== lastFailed) setLastFailed(current.id);
  const datasetId = current?.dataset?.id;
  const outcome = current?.status === "SUCCEEDED" && describeOutcome(current);
  useEffect(() => {
    if (!outcome) return;
    toast(outcome);
    void Router.push(`/datasets/${datasetId}`);
  }, [datasetId, outcome]);
  return {
    follow,
    lastFailed,
    isRunning: id !== undefined && current?.status !== "FAILED",
    progress: current?.progress || undefined,
    error: current?.error,
    asksIfDistant: current?.errorField === "allowDistant",
  };
}

function describeOutcome({ addedEvents, skippedEvents, revisedEvents, warnings }: Import): string {
  if (!addedEvents && !revisedEvents) {
    return warnings.length > 0
      ? `No event was added. ${warnings.join(" ")}`
      : "Every event was there already, so no version was made.";
  }
  const revised = revisedEvents ? `, revised ${formatCount(revisedEvents)}` : "";
  const skipped = skippedEvents ? `, and skipped ${formatCount(skippedEvents)} already there` : "";
  return `Imported ${plural(addedEvents ?? 0, "event")}${revised}${skipped}.`;
}
