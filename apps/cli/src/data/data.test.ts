import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { productPath } from "@aftershock/base/installation";
import { afterAll, expect, it } from "vitest";
import { startCommand } from "../testing/command-process";

const folder = mkdtempSync(join(tmpdir(), "aftershock-data-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name: string, content: string): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

it("inspect describes a file, and convert writes one that is described alike", async () => {
  const inspect = (path: string): Promise<Record<string, unknown>> =>
    startCommand(["inspect", path, "--json"]).printed();
  const source = productPath("examples/data/bird-strikes.csv");
  const out = join(folder, "birds.parquet");
  const { events, sequences, marks, start, end, ties } = await inspect(source);
  expect([events, sequences, start]).toEqual([10_000, 50, "1990-01-08T00:00:00.000Z"]);
  expect(marks).toContainEqual({ name: "None", count: readFileSync(source, "utf8").match(/,None$/gm)?.length });
  expect((await startCommand(["convert", source, "--out", out]).ended).code).toBe(0);
  expect(await inspect(out)).toMatchObject({ format: "Parquet", events, sequences, marks, start, end, ties });
});

it("an ambiguous file exits 2 naming the flag that settles it, and the machine's zone never matters", async () => {
  const path = file("tickets.csv", "opened,type\n01/02/2024 09:30,=A1\n");
  const refused = await startCommand(["inspect", path, "--json"]).ended;
  expect(refused).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining("--date-order") });
  expect(refused.stderr).not.toMatch(/\n\s+at /);
  const flags = ["--date-order", "day-first", "--timezone", "Europe/Rome"];
  const { stdout } = await startCommand(["convert", path, ...flags], { TZ: "Asia/Tokyo" }).ended;
  expect(stdout).toBe("time,mark\n2024-02-01T08:30:00.000Z,'=A1\n");
});

it("takes several files as one table, and overwrites none of them", async () => {
  const paths = [file("1.csv", "time\n2\n"), file("2.csv", "time\n1\n")];
  expect((await startCommand(["convert", ...paths, "--mark", "file"]).ended).stdout).toBe(
    "time,mark\n1,2.csv\n2,1.csv\n",
  );
  expect((await startCommand(["convert", ...paths, "--out", paths[1]]).ended).code).toBe(2);
});

it("convert never overwrites the file that it reads", async () => {
  const path = file("log.csv", "time,note\n1,keep\n");
  expect((await startCommand(["convert", path, "--out", path]).ended).code).toBe(2);
  expect(readFileSync(path, "utf8")).toBe("time,note\n1,keep\n");
});
