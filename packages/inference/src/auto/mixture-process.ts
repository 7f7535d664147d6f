import type { LawScale, NextEventLaw, PointProcess } from "@aftershock/process";
import { selectRows } from "@aftershock/process";
import { MixtureLaw } from "./mixture-law";
import { readTogether } from "./read-together";

export interface MixtureMember {
  process: PointProcess;
  /** Its share of the density of the next wait and mark. The weights sum to 1. */
  weight: number;
  /** True of at most one member: the one that says where the next event falls, given its wait and mark. */
  places: boolean;
}

/** The process whose next-event density is, after every history, a fixed mixture of its members'. It owns them. */
export function mixtureProcess(members: MixtureMember[], scale: LawScale): PointProcess {
  const processes = members.map(({ process }) => process);
  const mix = (laws: NextEventLaw[]): NextEventLaw => {
    const components = laws
      .map((law, index) => ({ law, weight: members[index].weight }))
      .filter(({ weight }) => weight > 0);
    const space = laws.find((_, index) => members[index].places)?.space;
    const sized = laws.find((law) => law.sampleMagnitudes);
    return new MixtureLaw(components, scale, space, sized?.sampleMagnitudes?.bind(sized));
  };
  const memory = Math.max(...processes.map((process) => process.memory ?? Infinity));
  return {
    memory: Number.isFinite(memory) ? memory : undefined,
    *read(sequences, from) {
      for (const { sequence, seen, laws, rows } of readTogether(processes, sequences, from)) {
        yield { sequence, seen, law: mix(laws.map((law, index) => selectRows(law, rows[index], scale.marks.length))) };
      }
    },
    drawsParameters: processes.every((process) => process.drawsParameters),
    branch(history, count, random) {
      const branches = processes.map((process) => process.branch(history, count, random));
      return {
        law: () => mix(branches.map((paths) => paths.law())),
        advance(events) {
          for (const paths of branches) paths.advance(events);
        },
        keep(kept) {
          for (const paths of branches) paths.keep(kept);
        },
        dispose() {
          for (const paths of branches) paths.dispose();
        },
      };
    },
    dispose() {
      for (const process of processes) process.dispose();
    },
  };
}
