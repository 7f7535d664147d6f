import { describeDetector, describeDetectors } from "@aftershock/changepoints";
import { optionTable } from "../option-table";
import { formatTable, type OutputFlags, printResult } from "../output";

export function listDetectors(name: string | undefined, flags: OutputFlags): void {
  if (name !== undefined) {
    printResult(
      flags,
      describeDetector(name),
      ({ title, summary, options }) => `${name}: ${title}\n${summary}\n\n${optionTable(options)}`,
    );
    return;
  }
  printResult(flags, { detectors: describeDetectors() }, ({ detectors }) => {
    const rows = detectors.map((detector) => [detector.name, detector.summary]);
    return `${formatTable(["Detector", ""], rows)}\n\nRun "aftershock detectors NAME" for its options.`;
  });
}
