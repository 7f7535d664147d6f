import { fit, forecast } from "@aftershock/inference";
import { modelRegistry } from "@aftershock/process";
import { loadBackend, tf, withPlainOps } from "@aftershock/tensor";
import { afterEach, beforeAll, expect, it, vi } from "vitest";
import { GPU_KERNELS } from "../testing/gpu-kernels";
import { burstyLog, splitInOrder } from "../testing/sample-logs";
import { Progress } from "./training/progress";

const data = splitInOrder(burstyLog(12, 6));
const cases = modelRegistry
  .all()
  .filter(({ neural, selectsModels }) => neural && !selectsModels)
  .flatMap(({ name, objectives }) => objectives.map((objective) => ({ model: name, objective })));

beforeAll(loadBackend);
afterEach(() => vi.restoreAllMocks());

it.each(cases)(
  "$model by $objective needs only the GPU's kernels, and reads nothing back in a step",
  async (request) => {
    const engine = tf.engine();
    const runKernel = engine.runKernel;
    const step = Progress.prototype.step;
    const kernels = new Set<string>();
    const reads = vi.spyOn(engine, "readSync");
    const readsInSteps: number[] = [];
    vi.spyOn(Progress.prototype, "step").mockImplementation(function (this: Progress, ...args) {
      reads.mockClear();
      const loss = step.apply(this, args);
      readsInSteps.push(reads.mock.calls.length);
      return loss;
    });
    vi.spyOn(engine, "runKernel").mockImplementation((name, ...rest) => {
      kernels.add(name);
      return runKernel.call(engine, name, ...rest);
    });

    await withPlainOps(async () => {
      const { model } = await fit(data, { ...request, options: { epochs: 1, minSteps: 1 } });
      await forecast(model, data.test, { horizon: model.meanGap, samples: 2, maxEvents: 2 });
      model.process.dispose();
    });

    expect(kernels).toContain("BatchMatMul");
    expect([...kernels].filter((name) => !GPU_KERNELS.includes(name))).toEqual([]);
    expect(new Set(readsInSteps)).toEqual(new Set([0]));
  },
);
