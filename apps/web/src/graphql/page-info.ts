import { graphql } from "./graphql";

/** What `Pager` needs of a connection's `pageInfo`. */
export const PageInfo = graphql(`
  fragment PageInfo on PageInfo {
    hasNextPage
    endCursor
  }
`);
