import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../graphql/graphql";
import { Badge } from "../ui/badge";

export const PairedTest = graphql(`
  fragment PairedTest on Comparison { better difference pValue events includesSpace interval { lower upper } hasInterval }
`);

/** What a paired test says of the first of its two runs. */
export function Verdict({ better }: Pick<ResultOf<typeof PairedTest>, "better">): ReactNode {
  if (better === "neither") return <Badge>No clear difference</Badge>;
  return better === "first" ? <Badge tone="good">Better</Badge> : <Badge tone="bad">Worse</Badge>;
}
