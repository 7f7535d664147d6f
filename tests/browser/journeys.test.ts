import { readdirSync } from "node:fs";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { launchChromium } from "./testing/chromium";
import type { Journeys } from "./testing/journey";
import { Site } from "./testing/site";

// Every journey runs from this one file, so that all share a server and a browser. Pick some with `-t NAME`.
const browser = await launchChromium().catch((error: Error) => {
  if (process.env.CI) throw error;
  process.stderr.write(`\nTHE BROWSER TESTS ARE SKIPPED. ${error.message}\n\n`);
});
const names = readdirSync(new URL("journeys", import.meta.url)).map((file) => file.replace(/\.ts$/, ""));
const files = await Promise.all(
  names.map(async (name) => [name, (await import(`./journeys/${name}.ts`)).default] as [string, Journeys]),
);

describe.skipIf(!browser)("in a browser", () => {
  let site: Site;
  beforeAll(async () => {
    if (browser) site = await Site.start(browser);
  }, 600_000);
  afterEach(async () => expect(await site.closeTabs()).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), site?.server.stop()]));

  for (const [name, journeys] of files) {
    describe(name, () => {
      for (const [title, walk] of Object.entries(journeys)) test(title, () => walk(site));
    });
  }
});
