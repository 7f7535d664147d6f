import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];

/** Starts the first Chromium that works: from PATH, Playwright's cache, an installed Chrome, or an npm package. */
export async function launchChromium(): Promise<Browser> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).filter(existsSync);
  const attempts = [
    ...found.map((executablePath) => () => chromium.launch({ executablePath })),
    () => chromium.launch(),
    () => chromium.launch({ channel: "chrome" }),
    launchPackaged,
  ];
  const failures: string[] = [];
  for (const attempt of attempts) {
    try {
      return await attempt();
    } catch (error) {
      failures.push((error as Error).message.split("\n")[0]);
    }
  }
  throw new Error(`No Chromium could be started. Install one and put it on PATH.\n${failures.join("\n")}`);
}

/** The package holds a Linux build. Told that it is on Lambda, it also unpacks the libraries that a bare machine lacks. */
async function launchPackaged(): Promise<Browser> {
  process.env.AWS_LAMBDA_JS_RUNTIME = "nodejs20.x";
  const packaged = await import("@sparticuz/chromium");
  return chromium.launch({ executablePath: await packaged.default.executablePath() });
}
