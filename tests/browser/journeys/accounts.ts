import { expect } from "vitest";
import type { Journeys } from "../testing/journey";
import { OWNER } from "../testing/site";
import { PASSWORD } from "../testing/visitor";

export default {
  async "a visitor is sent to sign in, told of a wrong password, and brought back to the page asked for"(site) {
    const { exampleProjectId } = await site.owner();
    const visitor = await site.asStranger();
    await visitor.visit(`/projects/${exampleProjectId}/settings`);
    await visitor.fill({ Email: OWNER.Email, Password: "not the password" });
    await visitor.click("Sign in");
    expect(await visitor.page.locator("form").getByRole("alert").innerText()).toMatch(/password/i);
    await visitor.fill({ Password: OWNER.Password });
    await visitor.click("Sign in");
    await visitor.page.waitForURL(`/projects/${exampleProjectId}/settings`);
    await visitor.check();
    await visitor.click("Sign out");
    await visitor.page.waitForURL("/sign-in");
  },

  async "an administrator's link lets someone set a password, and change it"(site) {
    await site.server.addUser("forgetful@example.org");
    const owner = await site.asOwner();
    await owner.visit("/administration?search=forgetful");
    await owner.click("Reset password");
    await owner.click("Create link");
    const visitor = await site.asStranger();
    await visitor.visit(await owner.page.getByRole("figure", { name: "Link" }).locator("pre").innerText());
    await visitor.fill({ "New password": PASSWORD });
    await visitor.click("Set password");
    await visitor.click("forgetful");
    await visitor.fill({ "Current password": PASSWORD, "New password": `${PASSWORD}, again` });
    await visitor.click("Change password");
    await visitor.see("Your password is changed.");
    await visitor.check();
  },

  async "a phone in the dark reaches a run through the menu, and nothing overflows"(site) {
    const { projectId } = await site.fitted();
    const visitor = await site.asOwner();
    const { page } = visitor;
    await page.setViewportSize({ width: 390, height: 800 });
    await page.emulateMedia({ colorScheme: "dark" });
    await visitor.visit(`/projects/${projectId}`);
    await visitor.click("Menu");
    await visitor.click("Runs");
    await visitor.click(/^hawkes on /);
    await visitor.see("Gain over Poisson");
    await visitor.check();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  },
} satisfies Journeys;
