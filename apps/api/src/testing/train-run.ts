import { fit, saveModel } from "@aftershock/inference";
import { announceChange, asJson, loadDataset, type Prisma, type Store } from "@aftershock/store";

/** Fits an accepted run in this process and stores its result, for tests that need a model but no worker. */
export async function trainRun(store: Store, id: string): Promise<void> {
  const { model, objective, options, seed, split, refit, ends, closingMarks, datasetVersionId } =
    await store.db.run.findUniqueOrThrow({
      where: { id },
    });
  const request = {
    model,
    objective,
    seed,
    refit,
    ends,
    closingMarks,
    options: options as Prisma.JsonObject,
    split: split ?? undefined,
  };
  const { model: fitted, summary } = await fit(await loadDataset(store, datasetVersionId), request);
  const { validation, test } = summary.metrics;
  await store.db.run.update({
    where: { id },
    data: {
      status: "SUCCEEDED",
      finishedAt: new Date(),
      seconds: summary.seconds,
      epoch: summary.epochs,
      metrics: asJson(summary.metrics),
      report: asJson(summary),
      validationLogLikelihood: validation?.logLikelihood,
      testLogLikelihood: test?.logLikelihood,
      scoredEventsKey: (test ?? validation)?.fingerprint,
      modelFile: { create: { bytes: new Uint8Array(saveModel(fitted)) } },
    },
  });
  fitted.process.dispose();
  await announceChange(store.db, id);
}
