import { markInfluenceFigure } from "@aftershock/questions/influence-by-mark/views";
import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { FigureCard } from "../views/figure-card";

const InfluenceByMarkQuery = graphql(`
  query InfluenceByMark($id: ID!) {
    run(id: $id) { id influenceByMark { events totalEvents marks { mark events mean quantiles } } }
  }
`);

export function MarkInfluenceChart({ id }: { id: string }): ReactNode {
  const result = useData(InfluenceByMarkQuery, { id }, { immutable: true });
  return (
    <Loaded result={result} height={280}>
      {({ run }) => <FigureCard figure={markInfluenceFigure(run.influenceByMark)} source={result.source} />}
    </Loaded>
  );
}
