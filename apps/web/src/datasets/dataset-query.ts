import { graphql, type ResultOf } from "../graphql/graphql";

export const DatasetQuery = graphql(`
  query Dataset($id: ID!, $number: Int) {
    dataset(id: $id) {
      id name description tags trashedAt zone versionCount viewerCanEdit viewerCanManage viewerCanRestore
      project { id name }
      team { id name }
      sharedWith { id name }
      version(number: $number) {
        id number eventCount sequenceCount start end ties isSplit hasMagnitudes warnings readReport createdAt
        createdBy { name }
        clock { isDate unit }
        space { kind dimensions places }
        marks { name count }
        uploads { id name size downloadUrl }
        csvUrl: downloadUrl(format: CSV)
        easyTppUrl: downloadUrl(format: EASYTPP)
        parquetUrl: downloadUrl(format: PARQUET)
      }
    }
  }
`);

export type Dataset = ResultOf<typeof DatasetQuery>["dataset"];
export type DatasetVersion = Dataset["version"];

/** What pages use of a version's `readReport`, which events appended without a file lack. */
export interface ReadReport {
  format?: string;
  columns?: Record<string, string>;
  settings?: { dateOrder?: string };
  rows?: { bad: number; filtered: number; outsideWindow: number };
  resolution?: number | null;
}
