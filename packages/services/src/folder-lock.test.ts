import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { folderHolder, tryLockFolder } from "./folder-lock";

const root = mkdtempSync(join(tmpdir(), "aftershock-lock-"));
afterAll(() => rmSync(root, { recursive: true }));

test("a folder has one holder at a time", () => {
  const folder = join(root, "one");
  const lock = tryLockFolder(folder, "http://127.0.0.1:1");
  expect(folderHolder(folder)).toMatchObject({ pid: process.pid, url: "http://127.0.0.1:1" });
  expect(tryLockFolder(folder)).toBeUndefined();
  lock?.release();
  expect(tryLockFolder(folder)).toBeDefined();
});

test("a lock is stale if its process id has gone to another process", () => {
  const folder = join(root, "reused");
  tryLockFolder(folder);
  const file = join(folder, "lock");
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, "utf8")), birth: "earlier" }));
  expect(tryLockFolder(folder)).toBeDefined();
});

test("a copy of a folder in use is free", () => {
  tryLockFolder(join(root, "original"));
  cpSync(join(root, "original"), join(root, "copy"), { recursive: true });
  expect(tryLockFolder(join(root, "copy"))).toBeDefined();
});
