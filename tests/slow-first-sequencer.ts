import { BaseSequencer, type TestSpecification } from "vitest/node";

const WITH_WHOLE_SERVERS =
  /\/(tests\/(browser|clients|journeys|manual|operations|questions|released)|benchmarks\/chaos)\//;

/** Starts the files that run whole servers first. They are long and mostly wait, so the others fill their pauses. */
export class SlowFirstSequencer extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification): number => Number(WITH_WHOLE_SERVERS.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}
