import type { Reporter, TestModule } from "vitest/node";

/** Ends a run with one plain line of totals, which a CI log can be searched for. */
export class CountReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const [passed, failed, skipped] = (["passed", "failed", "skipped"] as const).map((state) =>
      modules.reduce((sum, module) => sum + [...module.children.allTests(state)].length, 0),
    );
    console.log(`${passed} passed, ${failed} failed, ${skipped} skipped`);
  }
}
