import { evaluate, fit, simulateProcess } from "@aftershock/inference";
import { markdownTable } from "../benchmark";
import { type Measure, withCpuSeconds } from "../kept-rows";

/** `nodes` are the values of `integrationPoints` that mle is tried at. With none, its integral is exact. */
const CASES = [
  { process: "exponential-hawkes", model: "hawkes", options: {}, nodes: [] },
  { process: "sine-poisson", model: "poisson", options: { basis: "sine" }, nodes: [8, 32, 1024] },
  { process: "exponential-hawkes", model: "sahp", options: { epochs: 10 }, nodes: [1, 3, 10, 50] },
  { process: "exponential-hawkes", model: "hhp", options: { epochs: 10 }, nodes: [1, 3, 10, 50] },
];
const SEQUENCES = 500;

/** Error against time. The error is the test log-likelihood that a fit falls short of the true process's. */
export async function compareCosts(measure: Measure): Promise<{ rows: object[]; table: string }> {
  const rows = [];
  for (const { process, model, options, nodes } of CASES) {
    const { log: train, truth } = await simulateProcess(process, {}, { sequences: SEQUENCES });
    const { log: test } = await simulateProcess(process, {}, { sequences: SEQUENCES, seed: 1 });
    const best = (await evaluate(truth, test)).metrics.logLikelihood;
    const fitBy = (objective: string, more: object) =>
      fit({ train }, { model, objective, options: { ...options, ...more } });
    const trials: { objective: string; integrationPoints?: number }[] = [
      ...(nodes.length > 0 ? nodes : [undefined]).map((integrationPoints) => ({ objective: "mle", integrationPoints })),
      { objective: "wsm" },
    ];
    for (const { objective, integrationPoints } of trials) {
      const found = await measure(`${model} ${objective} ${integrationPoints ?? ""}`, async () => {
        // A first fit would otherwise pay for compiling the code.
        await fitBy(objective, "epochs" in options ? { epochs: 1 } : {});
        const [{ model: fitted }, seconds] = await withCpuSeconds(() =>
          fitBy(objective, integrationPoints ? { integrationPoints } : {}),
        );
        const error = best - (await evaluate(fitted, test)).metrics.logLikelihood;
        fitted.process.dispose();
        return { error, seconds };
      });
      rows.push({ process, model, objective, nodes: integrationPoints, ...found });
    }
  }
  const cells = rows.map(({ model, objective, nodes, error, seconds }) => [
    `\`${model}\``,
    `\`${objective}\``,
    nodes ?? (objective === "mle" ? "exact" : "none"),
    error.toFixed(4),
    seconds.toFixed(2),
  ]);
  return {
    rows,
    table: markdownTable(["Model", "Objective", "Nodes", "Error (nats per event)", "CPU seconds"], cells),
  };
}
