import { createReadStream } from "node:fs";
import { productPath } from "@aftershock/base/installation";
import { type Project, saveUpload } from "@aftershock/store";
import { loadVersion } from "../datasets/dataset-version";
import { startImport } from "../datasets/start-import";
import type { Context } from "../graphql/context";
import { LIMITS } from "../limits";
import { acceptRun } from "../runs/accept-run";
import { ownTeamId } from "../teams/own-team";

const EXAMPLES = [
  {
    file: "bird-strikes.csv",
    name: "Bird strikes",
    description:
      "Wildlife strikes on aircraft, one sequence for each airport, marked by the damage done. " +
      "From the US Federal Aviation Administration; public domain.",
    model: "hhp",
  },
  {
    file: "earthquakes.csv",
    name: "Earthquakes",
    description: "Earthquakes with their epicentres and magnitudes. From the US Geological Survey; public domain.",
  },
];

/** Gives the caller a project with the example files imported, and a run under way. */
export async function createExampleProject(context: Context): Promise<Project> {
  const { userId: createdById } = context.principal;
  const project = await context.write(async (db, record) => {
    const description = "Two real event logs to try things on. Open one, or upload a file of your own.";
    const made = await db.project.create({
      data: { name: "Examples", description, teamId: await ownTeamId(db, createdById) },
    });
    await record("project.created", made, { projectId: made.id });
    return made;
  });
  const projectId = project.id;
  for (const { file, model, ...labels } of EXAMPLES) {
    const content = createReadStream(productPath("examples/data", file));
    const upload = await saveUpload(
      context.services.store,
      { projectId, name: file, createdById },
      content,
      LIMITS.uploadBytes,
    );
    const request = { projectId, uploadIds: [upload.id], options: {}, labels: { ...labels, tags: ["example"] } };
    const { accepted, ended } = await startImport(context, request);
    await ended;
    const { datasetVersionId, error } = await context.db.import.findUniqueOrThrow({ where: { id: accepted.id } });
    if (!datasetVersionId) throw new Error(`${file} could not be imported: ${error}`);
    if (model) await acceptRun(context, await loadVersion(context, datasetVersionId), { projectId, model });
  }
  return project;
}
