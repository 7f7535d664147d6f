import { InputError } from "@aftershock/base";
import { graphql } from "@aftershock/client";
import { refuseFiles, runIdsOf } from "../questions/ask-server";
import type { Asking } from "../questions/asking";
import { connect, withExitCodes } from "../remote/connect";
import { downloadTo } from "../remote/files";
import type { ExplainFlags } from "./flags";

const GivenEvents = graphql(`query GivenEvents($id: ID!, $number: Int) {
  dataset(id: $id) { version(number: $number) { id eventCount } }
}`);
const Catalogue = graphql(`query Catalogue($id: ID!, $datasetVersionId: ID, $backgroundOnly: Boolean!) {
  run(id: $id) {
    datasetVersion { eventCount }
    catalogueUrl(datasetVersionId: $datasetVersionId, backgroundOnly: $backgroundOnly)
  }
}`);

/** Downloads the catalogue of a run and a dataset, and returns the number of the dataset's events. */
export async function declusterOnServer(asking: Asking<ExplainFlags>, out: string): Promise<number> {
  refuseFiles(asking);
  const { dataset, datasetVersion: number, backgroundOnly = false } = asking.flags;
  const client = await connect();
  return withExitCodes(async () => {
    const runIds = await runIdsOf(client, asking.flags);
    if (runIds.length !== 1) throw new InputError(`explain needs one run, and was given ${runIds.length}.`);
    const given = dataset === undefined ? undefined : await client.query(GivenEvents, { id: dataset, number });
    const version = given?.dataset.version;
    const { run } = await client.query(Catalogue, { id: runIds[0], datasetVersionId: version?.id, backgroundOnly });
    if (run.catalogueUrl === null) {
      throw new InputError(
        'The run has no model that sorts events into background and triggered ones. Use a finished run of a model that answers "decluster".',
      );
    }
    const events = (version ?? run.datasetVersion)?.eventCount;
    if (events === undefined) throw new InputError("The run's own data cannot be read. Name others with --dataset.");
    await downloadTo(client, run.catalogueUrl, out);
    return events;
  });
}
