import { graphql, type ResultOf } from "../graphql/graphql";

export const DatasetQuery = graphql(`
  query Dataset($id: ID!, $number: Int) {
    dataset(id: $id) {
      id name description tags trashedAt zone versionCount viewerCanEdit viewerCanManage viewerCanRestore
      project { id name }
      team { id name }
      sharedWith { id name }
      first: version(number: 1) { id readOptions readReport }
      version(number: $number) {
        id number eventCount sequenceCount start end ties isSplit hasMagnitudes hasIds warnings readOptions readReport
        change note createdAt attributeNames
        createdBy { name }
        clock { isDate unit zone holidays }
        unobserved { start end }
        space { kind dimensions places }
        marks { name count }
        uploads { id name size downloadUrl }
        csvUrl: downloadUrl(format: CSV, ids: true)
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
  settings?: { dateOrder?: string; timezone?: string };
  rows?: { bad: number; filtered: number; outsideWindow: number };
  resolution?: number | null;
}
