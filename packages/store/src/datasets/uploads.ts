import { createHash } from "node:crypto";
import { InputError } from "@aftershock/base";
import type { Upload } from "../generated/client";
import type { Store } from "../store";
import { checkText } from "../text";

const BLOCK_BYTES = 2 ** 21;

/** Stores a file as it arrives, holding one block at a time. One that breaks off or is too large leaves nothing. */
export async function saveUpload(
  { db, pool }: Store,
  fields: Pick<Upload, "projectId" | "name" | "createdById">,
  content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  mostBytes: number,
): Promise<Upload> {
  const { id } = await db.upload.create({ data: { ...fields, name: checkText("name", fields.name) } });
  const hash = createHash("sha256");
  let pending: Uint8Array[] = [];
  let size = 0;
  let written = 0;
  let index = 0;
  const flush = async (): Promise<void> => {
    const values = [id, index++, Buffer.concat(pending)];
    [pending, written] = [[], size];
    await pool.query(`INSERT INTO "UploadBlock" ("uploadId", index, bytes) VALUES ($1, $2, $3)`, values);
  };
  try {
    for await (const bytes of content) {
      size += bytes.length;
      if (size > mostBytes) throw new InputError(`${fields.name} is larger than ${mostBytes} bytes. Gzip or split it.`);
      pending.push(bytes);
      hash.update(bytes);
      if (size - written >= BLOCK_BYTES) await flush();
    }
    if (size > written) await flush();
    return await db.upload.update({ where: { id }, data: { size, sha256: hash.digest("hex") } });
  } catch (error) {
    await db.upload.deleteMany({ where: { id } });
    throw error;
  }
}

/** The file in blocks, up to its end or until `enoughBytes` have been read. */
export async function* readUpload({ pool }: Store, id: string, enoughBytes = Infinity): AsyncGenerator<Buffer> {
  for (let index = 0; index * BLOCK_BYTES < enoughBytes; index++) {
    const block = `SELECT bytes FROM "UploadBlock" WHERE "uploadId" = $1 AND index = $2`;
    const { rows } = await pool.query<{ bytes: Buffer }>(block, [id, index]);
    if (rows.length === 0) return;
    yield rows[0].bytes;
  }
}
