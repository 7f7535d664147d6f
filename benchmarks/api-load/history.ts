import { createToken, createUser, type Store } from "@aftershock/store";

export const PROJECTS = 10;
export const DATASETS_PER_PROJECT = 10;

/** A project, a dataset in it and one of that dataset's runs: what a client looks at. */
export interface Place {
  teamId: string;
  projectId: string;
  datasetId: string;
  runId: string;
}

const MODELS = ["hawkes", "hhp", "thp", "nhp", "rmtpp", "sahp", "s2p2", "lognormmix"];
const SEEDS = 5;

/**
 * Gives the team of a finished run a long history: copies of its project, its dataset and the run itself, with the
 * run's real metrics, five seeds to a setting, and an activity entry each. Returns a place in each dataset. Only the
 * runs of those places have the report and the epochs, which lie outside a run's row and which no list reads.
 */
export async function writeHistory({ pool }: Store, runId: string, runs: number): Promise<Place[]> {
  const copy = (table: string, where: string, from: string, changes: string): Promise<unknown> =>
    pool.query(
      `INSERT INTO "${table}" SELECT copied.* FROM "Run" r JOIN "${table}" t ON ${where}, ${from},
        jsonb_populate_record(t, jsonb_build_object(${changes})) copied WHERE r.id = $1`,
      [runId],
    );
  const count = (last: number): string => `generate_series(0, ${last - 1}) n`;
  const datasets = PROJECTS * DATASETS_PER_PROJECT;
  const [project, dataset, version, run, entry] = [1, 2, 3, 4, 5].map(
    (kind) => (number: string) => `'00000000-0000-7000-800${kind}-' || lpad((${number})::text, 12, '0')`,
  );
  await copy("Project", `t.id = r."projectId"`, count(PROJECTS), `'id', ${project("n")}, 'name', 'Project ' || n`);
  await copy(
    "Dataset",
    `t.id = r."datasetId"`,
    count(datasets),
    `'id', ${dataset("n")}, 'projectId', ${project(`n % ${PROJECTS}`)}, 'name', 'Dataset ' || n`,
  );
  await copy(
    "DatasetVersion",
    `t.id = r."datasetVersionId"`,
    count(datasets),
    `'id', ${version("n")}, 'datasetId', ${dataset("n")}`,
  );
  // Runs of different datasets alternate, as they do when many people work at once, and so lie scattered on disk.
  const setting = `n / ${datasets * SEEDS}`;
  const model = `(ARRAY['${MODELS.join("','")}'])[1 + ${setting} % ${MODELS.length}]`;
  await copy(
    "Run",
    "t.id = r.id",
    count(runs),
    `'id', ${run("n")}, 'projectId', ${project(`n % ${PROJECTS}`)}, 'datasetId', ${dataset(`n % ${datasets}`)},
      'datasetVersionId', ${version(`n % ${datasets}`)}, 'name', ${model} || ' trial ' || n, 'model', ${model},
      'seed', n / ${datasets} % ${SEEDS}, 'options', t.options || jsonb_build_object('setting', ${setting}),
      'tags', ARRAY['batch-' || ${setting} % 20], 'testLogLikelihood', sin(${setting}) + sin(n) / 100,
      'report', CASE WHEN n < ${datasets} THEN t.report END`,
  );
  await copy(
    "Activity",
    `t."subjectId" = r.id AND t.action = 'run.started'`,
    count(runs),
    `'id', ${entry("n")}, 'projectId', ${project(`n % ${PROJECTS}`)}, 'subjectId', ${run("n")}`,
  );
  await copy("Epoch", `t."runId" = r.id`, count(datasets), `'runId', ${run("n")}`);
  await pool.query("VACUUM ANALYZE");
  const places = await pool.query<Place>(
    `SELECT p."teamId", r."projectId", r."datasetId", r.id AS "runId"
      FROM "Run" r JOIN "Project" p ON p.id = r."projectId" WHERE r.id < ${run(String(datasets))} ORDER BY r.id`,
  );
  return places.rows;
}

/** Adds editors to a team, and returns their tokens. */
export async function addEditors({ db }: Store, teamId: string, count: number): Promise<string[]> {
  const tokens: string[] = [];
  for (let index = 0; index < count; index++) {
    const { user } = await createUser(db, { email: `client-${index}@example.org` });
    await db.membership.create({ data: { teamId, userId: user.id, role: "EDITOR" } });
    tokens.push((await createToken(db, { userId: user.id, name: "load" })).secret);
  }
  return tokens;
}
