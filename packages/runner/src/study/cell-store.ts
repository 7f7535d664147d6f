import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@aftershock/base";
import type { FinishedCell } from "@aftershock/inference";

/** A folder with a file for each finished fit of a study. */
export class CellStore {
  private constructor(private readonly folder: string) {}

  static async open(folder: string): Promise<CellStore> {
    await mkdir(folder, { recursive: true }).catch(() => {
      throw new InputError(`${folder} cannot be made a folder for the study's checkpoints.`);
    });
    return new CellStore(folder);
  }

  /** A file that cannot be read costs only the time to fit again. */
  async read(key: string): Promise<FinishedCell | undefined> {
    try {
      const cell = JSON.parse(await readFile(this.pathOf(key), "utf8"));
      return cell.metrics && cell.scored && Array.isArray(cell.warnings) ? cell : undefined;
    } catch {
      return undefined;
    }
  }

  async write(key: string, cell: FinishedCell): Promise<void> {
    const draft = `${this.pathOf(key)}.${crypto.randomUUID()}.part`;
    await writeFile(draft, JSON.stringify(cell));
    await rename(draft, this.pathOf(key));
  }

  remove(key: string): Promise<void> {
    return rm(this.pathOf(key), { force: true });
  }

  private pathOf(key: string): string {
    return join(this.folder, `${key}.json`);
  }
}
