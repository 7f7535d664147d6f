import { modelRegistry } from "@aftershock/process";
import { beforeAll, describe, expect, it } from "vitest";
import {
  type BrokenLaw,
  BrokenLawsError,
  checkModelLaws,
  findBrokenLaws,
  MODEL_LAWS,
} from "./model-laws/check-model-laws";
import { withEnds } from "./model-laws/ending-laws";
import { PROCESS_LAWS } from "./model-laws/process-laws";
import { quickRequest } from "./model-laws/quick-request";
import { burstyLog, splitInOrder } from "./model-laws/sample-logs";
import { trainMixture } from "./testing/quick-fits";

function describeLaws(name: string, laws: string[], check: () => Promise<BrokenLaw[]>): void {
  describe(name, () => {
    let broken: BrokenLaw[];
    beforeAll(async () => {
      broken = await check();
    });
    it.each(laws)("%s", (statement) => {
      expect(broken.find(({ law }) => law === statement)?.reason).toBeUndefined();
    });
  });
}

for (const definition of modelRegistry.all()) {
  describeLaws(definition.name, Object.keys(MODEL_LAWS), async () => {
    try {
      await checkModelLaws(definition);
      return [];
    } catch (error) {
      if (error instanceof BrokenLawsError) return error.broken;
      throw error;
    }
  });
}

describeLaws("mixture", Object.keys(PROCESS_LAWS), async () => {
  const parts = splitInOrder(burstyLog(12, 18));
  const model = await trainMixture(parts, ["hawkes", "hhp", "marked-lnm"]);
  const subject = { model, request: quickRequest(model.name), parts, history: parts.test.sequences[0] };
  return findBrokenLaws(PROCESS_LAWS, subject).finally(() => model.process.dispose());
});

describeLaws("a mixture with ends", Object.keys(PROCESS_LAWS), async () => {
  const parts = splitInOrder(burstyLog(12, 18));
  const open = await trainMixture(parts, ["hawkes", "marked-lnm"]);
  const subject = { model: open, request: quickRequest(open.name), parts, history: parts.test.sequences[0] };
  const model = await withEnds(subject).finally(() => open.process.dispose());
  return findBrokenLaws(PROCESS_LAWS, { ...subject, model }).finally(() => model.process.dispose());
});
