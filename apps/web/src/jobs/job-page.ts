export interface JobPlace {
  id: string;
  kind: string;
  run: { id: string } | null;
  project: { id: string };
  datasetVersion: { dataset: { id: string } } | null;
}

/** The address of the page that shows a job's result. */
export function pageOfJob({ id, kind, run, project, datasetVersion }: JobPlace): string {
  if (kind === "analysis") return `/reports/${id}`;
  if (kind === "changepoints") return `/change-points/${id}`;
  if (run) return `/runs/${run.id}/${kind === "sample" ? "map" : kind}?job=${id}`;
  if (!datasetVersion) return `/projects/${project.id}/${kind}?job=${id}`;
  const dataset = `/datasets/${datasetVersion.dataset.id}`;
  if (kind === "monitor") return `${dataset}/replays/${id}`;
  return kind === "backtest" ? `${dataset}/backtests/${id}` : `${dataset}/${kind}?job=${id}`;
}
