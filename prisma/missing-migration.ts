import { readdirSync, readFileSync } from "node:fs";
import { productPath } from "@aftershock/base/installation";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from "@prisma/driver-adapter-utils";
import * as bindings from "@prisma/schema-engine-wasm/schema_engine_bg";
import pg from "pg";

// Once only: the bindings hold one instance, and would free an earlier one's objects in a later one's memory.
loadEngine();

/**
 * The SQL that would bring the database at `url` to the schema in prisma/schema, or undefined if
 * they agree. It runs the WebAssembly build of Prisma's schema engine, which needs no download.
 */
export async function missingMigration(url: string): Promise<string | undefined> {
  const folder = productPath("prisma/schema");
  const files = readdirSync(folder)
    .filter((name) => name.endsWith(".prisma"))
    .sort()
    .map((name) => ({ path: name, content: readFileSync(`${folder}/${name}`, "utf8") }));
  const pool = new pg.Pool({ connectionString: url, max: 1 });
  try {
    const engine = await bindings.SchemaEngine.new(
      { datamodels: files.map(({ path, content }) => [path, content]) },
      () => {},
      bindMigrationAwareSqlAdapterFactory(catalogAdapter(pool)),
    );
    const { exitCode, stdout } = await engine.diff({
      from: { tag: "schemaDatasource", files, configDir: folder },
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

const NAME_TYPE = 19;

/** The adapter refuses the types `"char"` and `name`, in which the catalog answers, so they are passed through as text. */
function catalogAdapter(pool: pg.Pool): PrismaPg {
  const { CHAR, TEXT } = pg.types.builtins;
  const characterColumns = new Set<string>();
  const query = pool.query.bind(pool);
  Object.assign(pool, {
    query: async (config: pg.QueryConfig, values?: unknown[]) => {
      const result = await query(config, values);
      for (const field of result.fields ?? []) {
        if (field.dataTypeID === CHAR) characterColumns.add(field.name);
        if ([CHAR, NAME_TYPE].includes(field.dataTypeID)) field.dataTypeID = TEXT;
      }
      return result;
    },
  });
  const factory = new PrismaPg(pool);
  const connect = factory.connect.bind(factory);
  factory.connect = async () => {
    const adapter = await connect();
    const queryRaw = adapter.queryRaw.bind(adapter);
    // The engine, for its part, panics unless a `"char"` reaches it as a character.
    adapter.queryRaw = async (statement) => {
      const result = await queryRaw(statement);
      const isCharacter = (index: number): boolean => characterColumns.has(result.columnNames[index]);
      return {
        ...result,
        columnTypes: result.columnTypes.map((type, index) => (isCharacter(index) ? ColumnTypeEnum.Character : type)),
      };
    };
    return adapter;
  };
  return factory;
}
