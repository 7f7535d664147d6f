// Uploads a week of earthquakes, fits two models, and asks the better one what comes next.
// With AFTERSHOCK_URL and AFTERSHOCK_TOKEN set: npx tsx examples/typescript/earthquakes.ts
import { openAsBlob } from "node:fs";
import { Client, graphql } from "aftershock/client";

const client = new Client();
const project = await client.createProject("TypeScript example");
const content = await openAsBlob(new URL("../data/earthquakes.csv", import.meta.url));
const dataset = await client.uploadDataset(project.id, { name: "earthquakes.csv", content });
console.log(`Uploaded ${dataset.version.eventCount} events.`);

const started = await Promise.all(["poisson", "hawkes"].map((model) => client.startRun(dataset.id, { model })));
await Promise.all(started.map(({ id }) => client.waitForRun(id)));
const { entries } = await client.leaderboard(dataset.id);
for (const { rank, model, mean } of entries.nodes) console.log(`${rank}. ${model}: ${mean?.toFixed(3)} nats per event`);

const [best] = entries.nodes[0].runs;
const [next] = (await client.predict(best.id)).predictions;
for (const { mark, probability } of next.marks) console.log(`Next is ${mark}: ${(100 * probability).toFixed(1)}%`);

const [day] = (await client.forecast(best.id, { horizon: 1, samples: 100 })).forecasts;
console.log(`Expected in the next day: ${day.count.mean.toFixed(0)} events.`);

// Any other operation is typed from the schema too: a misspelt field or variable does not compile.
const Activity = graphql(`query Activity($projectId: ID!, $after: String) {
  activity(projectId: $projectId, after: $after, direction: ASC) {
    nodes { action subjectName }
    pageInfo { hasNextPage endCursor }
  }
}`);
for await (const { action, subjectName } of client.paginate(Activity, { projectId: project.id })) {
  console.log(`${action}: ${subjectName}`);
}
