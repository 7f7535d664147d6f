import { InputError } from "@aftershock/base";
import { countEvents, type EventData, type EventLog } from "@aftershock/events";
import type { FittedModel } from "@aftershock/inference";
import { type HeldDataset, type LoadedVersion, loadVersionAfter, type Store } from "@aftershock/store";

const CACHED_EVENTS = 12_000_000;
const CACHED_VERSIONS = 64;
const HELD_DATASETS = 256;
const CACHED_MODELS = 16;

/** What tasks work with. Versions and model files never change, so those used last are kept in memory. */
export class Workspace {
  private readonly versions = new Map<string, LoadedVersion & { events: number }>();
  private readonly models = new Map<string, FittedModel>();
  private readonly fed = new Map<string, HeldDataset>();

  constructor(
    readonly store: Store,
    /** For temporary files. It is deleted when the workspace's process ends. */
    readonly folder: string,
  ) {}

  /** All of a version's events, whatever parts they came in. */
  async log(versionId: string): Promise<EventLog> {
    return (await this.data(versionId)).log;
  }

  /** A run's model. It is the workspace's to dispose of, and is valid until the task ends. */
  async model(runId: string): Promise<FittedModel> {
    const model = this.models.get(runId) ?? (await this.loadModel(runId));
    this.models.delete(runId);
    this.models.set(runId, model);
    for (const [oldId, old] of [...this.models].slice(0, -CACHED_MODELS)) {
      this.models.delete(oldId);
      old.process.dispose();
    }
    return model;
  }

  /** A dataset that is being fed, if it is held. It is the caller's to change, and to hand back with `hold`. */
  takeHeld(datasetId: string): HeldDataset | undefined {
    const held = this.fed.get(datasetId);
    this.fed.delete(datasetId);
    return held;
  }

  hold(dataset: HeldDataset): void {
    let events = [...this.fed.values()].reduce(
      (sum, { version }) => sum + version.eventCount,
      dataset.version.eventCount,
    );
    for (const [oldId, { version }] of this.fed) {
      if (events <= CACHED_EVENTS && this.fed.size < HELD_DATASETS) break;
      this.fed.delete(oldId);
      events -= version.eventCount;
    }
    this.fed.set(dataset.version.datasetId, dataset);
  }

  private async loadModel(runId: string): Promise<FittedModel> {
    const file = await this.store.db.modelFile.findUnique({ where: { runId } });
    if (!file) throw new InputError("The run has no model, since it has not succeeded. Wait for it, or use another.");
    const { loadModel } = await import("@aftershock/inference");
    return loadModel(file.bytes);
  }

  async data(id: string): Promise<EventData> {
    let version = this.versions.get(id);
    if (!version) {
      const loaded = await loadVersionAfter(this.store, id, [...this.versions.values()]);
      version = { ...loaded, events: countEvents(loaded.data.log) };
    }
    this.versions.delete(id);
    let held = [...this.versions.values()].reduce((sum, each) => sum + each.events, version.events);
    for (const [oldId, old] of this.versions) {
      if (held <= CACHED_EVENTS && this.versions.size < CACHED_VERSIONS) break;
      this.versions.delete(oldId);
      held -= old.events;
    }
    this.versions.set(id, version);
    return version.data;
  }
}
