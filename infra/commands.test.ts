import { readdirSync, readFileSync } from "node:fs";
import { productPath } from "@aftershock/base/installation";
import { expect, test } from "vitest";
import { parse, parseAllDocuments } from "yaml";
import { createProgram } from "../apps/cli/src/program";

const read = (path: string): string => readFileSync(productPath("infra", path), "utf8");
const { version } = JSON.parse(readFileSync(productPath("package.json"), "utf8"));

const services = Object.values<{ image: string; command: string[] }>(
  parse(read("compose.yaml"), { merge: true }).services,
);
const pods = readdirSync(productPath("infra/kubernetes"))
  .flatMap((file) => parseAllDocuments(read(`kubernetes/${file}`)).map((document) => document.toJS()))
  .flatMap((resource) => (resource.kind === "Deployment" ? resource.spec.template.spec : []));

/** The flags that the real command line makes of these arguments. It throws for any that it would refuse. */
function flagsOf([name, ...args]: string[]): Record<string, number> {
  const command = createProgram().commands.find((each) => each.name() === name);
  if (!command) throw new Error(`There is no command ${name}.`);
  expect(command.parseOptions(args)).toEqual({ operands: [], unknown: [] });
  return command.opts();
}

test("every container runs this release with arguments that the command line takes", () => {
  const containers = [
    ...services
      .filter(({ image }) => image.startsWith("aftershock"))
      .map(({ image, command }) => ({ image, args: command })),
    ...pods.flatMap((pod) => pod.containers),
    ...[...read("Dockerfile").matchAll(/^CMD (.*)/gm)].map(([, args]) => ({
      image: `aftershock:${version}`,
      args: JSON.parse(args),
    })),
  ];
  expect(containers).toHaveLength(8);
  for (const { image, args } of containers) {
    expect(image.replace(/-gpu$/, "")).toBe(`aftershock:${version}`);
    flagsOf(args);
  }
});

test("each pod is probed on the port that it listens on, and has time to hand its work on", () => {
  for (const { containers, terminationGracePeriodSeconds = 30 } of pods) {
    const { port, metricsPort, grace } = flagsOf(containers[0].args);
    expect(containers[0].ports[0].containerPort).toBe(port ?? metricsPort);
    expect(terminationGracePeriodSeconds).toBeGreaterThan(grace + 10);
  }
});
