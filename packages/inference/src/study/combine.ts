// It reaches nothing that computes, so a browser can import it.
import type { Study, StudyRow } from "./results";

/** Puts together studies of different data sets, and ranks the models over all of them. */
export function combineStudies(studies: Study[]): Study {
  const named = withDistinctNames(studies);
  const rows = named.flatMap((study) => study.rows);
  const data = named.flatMap((study) => study.data);
  const warningsOf = ({ data: own, warnings }: Study): string[] =>
    warnings.map((warning) => (own.length < data.length ? `${own[0].name}: ${warning}` : warning));
  return {
    seeds: [...new Set(named.flatMap(({ seeds }) => seeds))],
    data,
    rows,
    comparisons: named.flatMap(({ comparisons }) => comparisons),
    ranks: meanRanks(rows, data.length),
    warnings: named.flatMap(warningsOf),
  };
}

/** The same study, with other names for its data sets. */
function renameData(study: Study, rename: (name: string) => string): Study {
  return {
    ...study,
    data: study.data.map((data) => ({ ...data, name: rename(data.name) })),
    rows: study.rows.map((row) => ({ ...row, data: rename(row.data) })),
    comparisons: study.comparisons.map((test) => ({ ...test, data: rename(test.data) })),
  };
}

function withDistinctNames(studies: Study[]): Study[] {
  const taken = new Set<string>();
  return studies.map((study) => {
    const names = new Map<string, string>();
    for (const { name } of study.data) {
      let free = name;
      for (let copy = 2; taken.has(free); copy++) free = `${name} (${copy})`;
      taken.add(free);
      names.set(name, free);
    }
    return renameData(study, (name) => names.get(name) ?? name);
  });
}

/** A mean over fewer data sets would not be comparable with the others, so such a model gets none. */
export function meanRanks(rows: StudyRow[], dataSets: number): Study["ranks"] {
  const labels = [...new Set(rows.map(({ label }) => label))];
  return labels
    .flatMap((label) => {
      const ranks = rows.flatMap((row) => (row.label === label && row.rank !== null ? row.rank : []));
      const meanRank = ranks.reduce((total, rank) => total + rank, 0) / dataSets;
      return ranks.length === dataSets ? { label, meanRank } : [];
    })
    .sort((a, b) => a.meanRank - b.meanRank);
}
