import { readFile } from "node:fs/promises";
import { AxeBuilder } from "@axe-core/playwright";
import type { BrowserContext, Locator, Page } from "playwright-core";
import { expect } from "vitest";

export const PASSWORD = "a long enough password";

/** A person at a browser tab. Console errors, uncaught exceptions and native dialogs are kept in `problems`. */
export class Visitor {
  readonly problems: string[] = [];

  static async open(context: BrowserContext): Promise<Visitor> {
    return new Visitor(await context.newPage());
  }

  private constructor(readonly page: Page) {
    page.setDefaultTimeout(60_000);
    page.on("console", (message) => {
      if (message.type() === "error") this.problems.push(`${message.text()} (${message.location().url})`);
    });
    page.on("pageerror", (error) => this.problems.push(error.stack ?? error.message));
    page.on("dialog", (dialog) => {
      this.problems.push(`A script opened a dialog: ${dialog.message()}`);
      void dialog.dismiss();
    });
  }

  /** Opens a page, and checks it. */
  async visit(path: string): Promise<void> {
    await this.page.goto(path);
    await this.check();
  }

  /** Waits until nothing on the page is loading. */
  async settle(): Promise<void> {
    await this.page.locator("h1").waitFor();
    await this.page.waitForFunction(() => !document.querySelector("[aria-busy=true]"));
  }

  /** Fails if the page as it stands failed to load or draw, or has a serious or critical axe finding. */
  async check(): Promise<void> {
    await this.settle();
    const { page } = this;
    expect(
      await page
        .getByText(/^This (page could not be drawn|could not be loaded)$/)
        .locator("..")
        .allInnerTexts(),
    ).toEqual([]);
    // Legacy mode spares a second tab for each check, and differs only for frames, of which the app has none.
    const { violations } = await new AxeBuilder({ page })
      .setLegacyMode()
      .options({ resultTypes: ["violations"] })
      .exclude("svg.plot")
      .analyze();
    const findings = violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`));
    expect([...findings, ...this.problems], page.url()).toEqual([]);
  }

  /** Presses the button or follows the link of this name, in the open dialog if there is one. */
  async click(name: string | RegExp): Promise<void> {
    const scope = this.scope();
    const named = { name, exact: true };
    await scope.getByRole("button", named).or(scope.getByRole("link", named)).first().click();
  }

  /** Fills fields by their labels. A list takes an option's value or label. */
  async fill(fields: Record<string, string | boolean>): Promise<void> {
    const scope = this.scope();
    for (const [label, value] of Object.entries(fields)) {
      const field = scope.getByLabel(label, { exact: true }).and(scope.locator("input, select, textarea"));
      if (typeof value === "boolean") await field.setChecked(value);
      else if (await field.evaluate((element) => element.tagName === "SELECT")) await field.selectOption(value);
      else await field.fill(value);
    }
  }

  /** Waits for a text to be in sight, and returns the whole text of the element that holds it. */
  see(text: string | RegExp): Promise<string> {
    return this.page.getByText(text).filter({ visible: true }).first().innerText();
  }

  /** The text of each cell of the table with this name, row by row. */
  async table(name: string): Promise<string[][]> {
    const rows = this.page.getByRole("region", { name, exact: true }).locator("tbody tr");
    await rows.first().waitFor();
    return rows.evaluateAll((all) => all.map((row) => [...row.children].map((cell) => cell.textContent.trim())));
  }

  /** Clicks through the named buttons, and returns the text of the file that the last one saves. */
  async download(...names: (string | RegExp)[]): Promise<string> {
    const saved = this.page.waitForEvent("download");
    for (const name of names) await this.click(name);
    return readFile(await (await saved).path(), "utf8");
  }

  /** The topmost dialog, or else the page. It is looked up anew at each try, so it follows a dialog that is closing. */
  private scope(): Locator {
    return this.page.locator("dialog[open], body:not(:has(dialog[open]))").last();
  }
}
