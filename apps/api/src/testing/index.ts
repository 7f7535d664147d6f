export { furnish, sampleCsv, type Things } from "./furnish";
export * from "./receivers";
export { startTestApi, type TestApi, type TestUser } from "./test-api";
export { type Answer, literal, type Selected, TestCaller } from "./test-caller";
export { trainRun } from "./train-run";
