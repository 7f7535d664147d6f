import { readdirSync, readFileSync } from "node:fs";
import { productPath } from "@aftershock/installation";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory } from "@prisma/driver-adapter-utils";
import * as bindings from "@prisma/schema-engine-wasm/schema_engine_bg";
import pg from "pg";

/**
 * The SQL that would bring the database at `url` (or an empty one) to the schema in prisma/schema, or undefined if
 * they agree. It runs the WebAssembly build of Prisma's schema engine, which needs no download.
 */
export async function missingMigration(url?: string): Promise<string | undefined> {
  const folder = productPath("prisma/schema");
  const files = readdirSync(folder)
    .filter((name) => name.endsWith(".prisma"))
    .sort()
    .map((name) => ({ path: name, content: readFileSync(`${folder}/${name}`, "utf8") }));
  const pool = catalogPool(url);
  try {
    loadEngine();
    const engine = await bindings.SchemaEngine.new(
      { datamodels: files.map(({ path, content }) => [path, content]) },
      () => {},
      bindMigrationAwareSqlAdapterFactory(new PrismaPg(pool)),
    );
    const { exitCode, stdout } = await engine.diff({
      from: url ? { tag: "schemaDatasource", files, configDir: folder } : { tag: "empty" },
      to: { tag: "schemaDatamodel", files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
    return exitCode === 0 ? undefined : `${stdout?.trim()}\n`;
  } finally {
    await pool.end();
  }
}

/** The package expects a bundler to link its WebAssembly, so under Node that is done by hand. */
function loadEngine(): void {
  const code = readFileSync(productPath("node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm"));
  const wasm = Reflect.get(globalThis, "WebAssembly");
  const { exports } = new wasm.Instance(new wasm.Module(code), { "./schema_engine_bg.js": bindings });
  Reflect.get(bindings, "__wbg_set_wasm")(exports);
  exports.__wbindgen_start();
}

/** The adapter refuses the types `"char"` and `name`, in which the catalog answers, so they are reported as text. */
function catalogPool(url: string | undefined): pg.Pool {
  const pool = new pg.Pool({ connectionString: url, max: 1 });
  const query = pool.query.bind(pool);
  const asText = new Map([
    [pg.types.builtins.CHAR, pg.types.builtins.BPCHAR],
    [19, pg.types.builtins.TEXT],
  ]);
  return Object.assign(pool, {
    query: async (config: pg.QueryConfig, values?: unknown[]) => {
      const result = url ? await query(config, values) : { fields: [], rows: [] };
      for (const field of result.fields ?? []) field.dataTypeID = asText.get(field.dataTypeID) ?? field.dataTypeID;
      return result;
    },
  });
}
