import { readdir } from "node:fs/promises";
import { join } from "node:path";

/**
 * The file of an exported Next.js app that answers a URL path: /runs/7/forecast is runs/[id]/forecast.html. Only names
 * that a folder itself lists are followed, so no path can lead out of `folder`.
 */
export async function findFile(folder: string, path: string): Promise<string | undefined> {
  const segments = decodeSegments(path);
  if (!segments) return undefined;
  const last = segments.pop() ?? "index";
  let here = folder;
  for (const segment of segments) {
    const names = await list(here);
    const next = names.find((name) => name === segment) ?? names.find((name) => /^\[\w+\]$/.test(name));
    if (!next) return undefined;
    here = join(here, next);
  }
  const names = await list(here);
  const file =
    names.find((name) => name === `${last}.html` || (name === last && /\.\w+$/.test(name))) ??
    names.find((name) => /^\[\w+\]\.html$/.test(name));
  return file && join(here, file);
}

function decodeSegments(path: string): string[] | undefined {
  try {
    return path.split("/").filter(Boolean).map(decodeURIComponent);
  } catch {
    return undefined;
  }
}

function list(folder: string): Promise<string[]> {
  return readdir(folder).catch(() => []);
}
