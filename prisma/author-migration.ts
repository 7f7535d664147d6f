import { mkdirSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { productPath } from "@aftershock/base/installation";
import { missingMigration } from "./missing-migration";

const USAGE = `npm run migration -- NAME       write what the migrations lack of prisma/schema as a new one
npm run migration -- --check    fail if they lack anything`;

const { values, positionals } = parseArgs({
  options: { check: { type: "boolean" } },
  allowPositionals: true,
});
const [name = ""] = positionals;

if (values.check) refuse(await drift(), "The migrations lack this. Run `npm run migration -- NAME`.");
else if (/^\w+$/.test(name))
  write(`${new Date().toISOString().replace(/\D/g, "").slice(0, 14)}_${name}`, await drift());
else refuse(USAGE, "A NAME is made of letters, digits and underscores.");

/** Compares the schema with a scratch database that has every migration applied. */
async function drift(): Promise<string | undefined> {
  const { createTestDatabase } = await import("@aftershock/store/testing");
  const scratch = await createTestDatabase();
  return missingMigration(scratch.url).finally(() => scratch.close());
}

function write(folder: string, sql: string | undefined): void {
  if (sql) {
    mkdirSync(productPath("prisma/migrations", folder), { recursive: true });
    writeFileSync(productPath("prisma/migrations", folder, "migration.sql"), sql);
  }
  console.log(sql ? `Wrote prisma/migrations/${folder}/migration.sql.` : "The migrations already match the schema.");
}

function refuse(finding: string | undefined, advice: string): void {
  if (!finding) return;
  console.error(`${finding}\n${advice}`);
  process.exitCode = 1;
}
