import { defineConfig } from "prisma/config";

// The CLI downloads its native schema engine unless it is told where one lies. `generate`, `validate` and `format`
// never run that engine, so any executable will do for them.
if (process.argv.some((argument) => ["generate", "validate", "format"].includes(argument))) {
  process.env.PRISMA_SCHEMA_ENGINE_BINARY ??= process.execPath;
}
process.env.CHECKPOINT_DISABLE = "1";

export default defineConfig({ schema: "prisma/schema", migrations: { path: "prisma/migrations" } });
