import { open, rm } from "node:fs/promises";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { Permission } from "@aftershock/store";
import { Router } from "express";
import { requireStorable } from "../graphql/access";
import { Context } from "../graphql/context";
import { ApiError } from "../graphql/errors";
import type { Services } from "../services";

export interface DownloadedFile {
  /** What the browser saves it as. It may hold anything that a person typed. */
  name: string;
  contentType: string;
  content: Uint8Array | string | AsyncIterable<Uint8Array | string>;
}

/** A file at `/downloads/COLLECTION/ID/FILE`. */
export interface Download {
  collection: string;
  /** Checked against the ID before `open` is called. */
  permission: Permission;
  /** Returns undefined if this thing has no such file. */
  open(
    request: { id: string; file: string; query: URLSearchParams },
    context: Context,
  ): Promise<DownloadedFile | undefined>;
}

export const DOWNLOADS: Download[] = [];

/** Adds a file route, and returns what makes the addresses of its files. */
export function defineDownload(download: Download): (context: Context, id: string, file: string) => string {
  DOWNLOADS.push(download);
  return ({ baseUrl }, id, file) => `${baseUrl}/downloads/${download.collection}/${id}/${encodeURIComponent(file)}`;
}

/** The content of a file that a task wrote. It is deleted at once, and its space is freed when the response ends. */
export async function takeTemporaryFile(path: string, { signal }: Context): Promise<Readable> {
  const handle = await open(path);
  await rm(path);
  return handle.createReadStream({ signal }).on("error", () => {});
}

export function downloadRoutes(services: Services): Router {
  const router = Router();
  for (const download of DOWNLOADS) {
    router.get(`/${download.collection}/:id/:file`, async (request, response) => {
      const { id, file } = request.params;
      const query = new URLSearchParams(request.url.split("?")[1]);
      const context = await Context.of(services, request, response);
      await context.require(download.permission, id);
      requireStorable("address", [file, ...query.values()]);
      const opened = await download.open({ id, file, query }, context);
      if (!opened) throw new ApiError("NOT_FOUND", "There is no such file.");
      const { name, contentType, content } = opened;
      response.attachment(name.replace(/[\p{C}/\\:*?"<>|]/gu, "_")).setHeader("Content-Type", contentType);
      if (typeof content === "string" || content instanceof Uint8Array) response.end(content);
      else await pipeline(Readable.from(content), response);
    });
  }
  return router.use(() => {
    throw new ApiError("NOT_FOUND", "There is no such file.");
  });
}
