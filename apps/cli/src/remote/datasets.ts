import { basename, resolve } from "node:path";
import { type Dataset, graphql } from "@aftershock/client";
import { timeFormatter } from "@aftershock/report";
import { type Command, Option } from "commander";
import { collect, wholeNumber } from "../arguments";
import { DATA_HELP, type DataFlags, readOptionsOf, withDataFlags } from "../data/data-flags";
import { formatCell, formatTable, type OutputFlags, printResult, warn, withOutput } from "../output";
import { remote } from "./connect";
import { addCovariates, sendCovariates } from "./covariates";
import { addCorrections } from "./dataset-corrections";
import { addSharing } from "./dataset-sharing";
import { openData, type SaveFlags, save } from "./files";
import { addLifecycle, type LabelFlags, labelsOf, withLabels } from "./lifecycle";
import { type ListFlags, printList, shortTime, withLimit } from "./listing";
import { withProgress } from "./waiting";

const FORMATS = { csv: "CSV", easytpp: "EASYTPP", parquet: "PARQUET" } as const;

const Datasets = graphql(`query Datasets(
  $projectId: ID, $search: String, $tags: [String!], $trashed: Boolean, $first: Int, $after: String
) {
  datasets(projectId: $projectId, search: $search, tags: $tags, trashed: $trashed, first: $first, after: $after) {
    nodes { id name tags updatedAt project { id name } version { number eventCount } }
    pageInfo { hasNextPage endCursor }
  }
}`);
const Versions = graphql(`query Versions($datasetId: ID!, $all: Boolean, $first: Int, $after: String) {
  datasetVersions(datasetId: $datasetId, all: $all, first: $first, after: $after) {
    nodes { id number eventCount addedEvents skippedEvents revisedEvents removedEvents change note foldedVersions createdAt }
    pageInfo { hasNextPage endCursor }
  }
}`);
const DownloadUrl = graphql(`query DownloadUrl($id: ID!, $number: Int, $format: ExportFormat!) {
  dataset(id: $id) { version(number: $number) { downloadUrl(format: $format, ids: true) } }
}`);

/** Returns the `datasets` group. */
export function registerDatasets(program: Command): Command {
  const datasets = program.command("datasets").description("upload, extend, correct, download and share datasets");
  for (const add of [addUpload, addCorrections, addCovariates, addLists, addDownload, addSharing]) add(datasets);
  addLifecycle(datasets, "Dataset");
  return datasets;
}

function addUpload(datasets: Command): void {
  const upload = datasets
    .command("upload")
    .description("make a dataset of a file or a folder")
    .argument("<data>", DATA_HELP)
    .requiredOption("--project <id>", "the project to put it in")
    .option("--idempotency-key <key>", "make a retry safe: uploads of one file with one key make one dataset");
  withOutput(
    withLabels(upload),
    "datasets upload events.csv --project ID",
    "datasets upload taxi/ --project ID --json",
  );
  withDataFlags(upload).action(
    remote(
      async (
        client,
        path: string,
        flags: DataFlags & LabelFlags & OutputFlags & { project: string; idempotencyKey?: string },
      ) => {
        const options = readOptionsOf(flags);
        const files = await openData(path, flags.moreData);
        const name = flags.name ?? (files.length > 1 && !flags.moreData?.length ? basename(resolve(path)) : undefined);
        const request = { ...labelsOf(flags), name, options, idempotencyKey: flags.idempotencyKey };
        const dataset = await withProgress("Importing", (wait) =>
          client.uploadDataset(flags.project, files, request, wait),
        );
        for (const warning of dataset.version.warnings) warn(warning);
        if (flags.covariates === undefined) return printDataset(dataset, flags);
        const { warnings } = await sendCovariates(client, dataset.id, flags.covariates).catch((error) => {
          warn(
            `The dataset ${dataset.id} was made, but has no covariates. Set them with: datasets set-covariates ID FILE.`,
          );
          throw error;
        });
        for (const warning of warnings) warn(warning);
        printDataset(await client.getDataset(dataset.id), flags);
      },
    ),
  );
}

function addLists(datasets: Command): void {
  withOutput(datasets.command("show").description("describe a dataset").argument("<id>"), "datasets show ID").action(
    remote(async (client, id: string, flags: OutputFlags) => printDataset(await client.getDataset(id), flags)),
  );

  const list = datasets
    .command("list")
    .description("list datasets, the newest first")
    .option("--project <id>", "only this project's")
    .option("--search <words>", "only those with these words")
    .option("--tag <tag>", "only those with this tag; may be repeated", collect)
    .option("--trashed", "those in the trash");
  withOutput(withLimit(list), "datasets list --project ID").action(
    remote((client, flags: ListFlags & { project?: string; search?: string; tag?: string[]; trashed?: boolean }) => {
      const variables = { projectId: flags.project, search: flags.search, tags: flags.tag, trashed: flags.trashed };
      return printList(client, { name: "datasets", query: Datasets, variables }, flags, {
        Id: (dataset) => dataset.id,
        Name: (dataset) => dataset.name,
        Project: (dataset) => dataset.project?.name ?? "(shared)",
        Events: (dataset) => dataset.version.eventCount,
        Version: (dataset) => dataset.version.number,
        Updated: (dataset) => shortTime(dataset.updatedAt),
      });
    }),
  );

  const versions = datasets
    .command("versions")
    .description("list a dataset's versions")
    .argument("<id>")
    .option("--all", "list every small append of a feed too");
  withOutput(withLimit(versions), "datasets versions ID").action(
    remote((client, datasetId: string, flags: ListFlags & { all?: boolean }) =>
      printList(client, { name: "versions", query: Versions, variables: { datasetId, all: flags.all } }, flags, {
        Version: (version) => version.number,
        Events: (version) => version.eventCount,
        Added: (version) => version.addedEvents,
        Revised: (version) => version.revisedEvents,
        Removed: (version) => version.removedEvents,
        Change: ({ change, note, foldedVersions }) => {
          if (foldedVersions > 0 && !flags.all) return `appended, after ${formatCell(foldedVersions)} unlisted`;
          return change === "APPENDED" || !note ? change.toLowerCase() : note;
        },
        Made: (version) => shortTime(version.createdAt),
      }),
    ),
  );
}

function addDownload(datasets: Command): void {
  const download = datasets
    .command("download")
    .description("write a dataset's events to a file")
    .argument("<id>")
    .addOption(new Option("--to <format>", "the file's format").choices(Object.keys(FORMATS)).default("csv"))
    .option("--dataset-version <n>", "the version's number (default: the newest)", wholeNumber(1))
    .option("-o, --out <file>", "the file to write (default: standard output)");
  withOutput(download, "datasets download ID --to parquet --out events.parquet").action(
    remote(async (client, id: string, flags: SaveFlags & { to: keyof typeof FORMATS; datasetVersion?: number }) => {
      const { dataset } = await client.query(DownloadUrl, {
        id,
        number: flags.datasetVersion,
        format: FORMATS[flags.to],
      });
      await save(client, dataset.version.downloadUrl, flags);
    }),
  );
}

function printDataset({ id, name, description, tags, project, version }: Dataset, flags: OutputFlags): void {
  const { eventCount: events, sequenceCount: sequences, marks, start, end, ties, warnings } = version;
  const labels = { name, description, tags, project, version: version.number, versionId: version.id };
  const { zone, holidays } = version.clock;
  const { unobserved } = version;
  const spans = [{ start, end }, ...unobserved];
  const format = timeFormatter(
    spans.flatMap((span) => [span.start, span.end]),
    { zone: zone ?? undefined },
  );
  const [whole, ...gaps] = spans.map(
    (span) => `${format(span.start)} to ${format(span.end)}${zone ? ` (${zone})` : ""}`,
  );
  printResult(
    flags,
    { id, events, sequences, marks, start, end, ties, warnings, ...labels, zone, holidays, unobserved },
    () =>
      formatTable(
        [],
        [
          ["Dataset", id],
          ["Name", name],
          ["Version", formatCell(version.number)],
          ["Events", formatCell(events)],
          ["Sequences", formatCell(sequences)],
          ["Marks", formatCell(marks.length)],
          ["Span", whole],
          ...(holidays ? [["Holidays", holidays]] : []),
          ...gaps.map((gap) => ["Unobserved", gap]),
        ],
      ),
  );
}
