import { expect } from "vitest";
import type { Journeys } from "../testing/journey";
import { OWNER } from "../testing/site";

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
} satisfies Journeys;
