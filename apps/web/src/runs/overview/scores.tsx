import type { ReactNode } from "react";
import { plural } from "../../format/numbers";
import { Loaded } from "../../graphql/loaded";
import { ShowQuery } from "../../graphql/show-query";
import { Card } from "../../ui/card";
import { Empty } from "../../ui/states";
import { PartSwitch, usePart } from "../part";
import type { Run } from "../run-query";
import { ScoreTable } from "../score-table";
import { useScores } from "./scores-query";

export function Scores({ run }: { run: Run }): ReactNode {
  const part = usePart();
  const result = useScores(run.id);
  const scores = result.data?.run.metrics?.[part];
  return (
    <Card
      flush
      title="Scores"
      description={
        scores &&
        `On ${plural(scores.events, `${part} event`)}${run.refit ? ", before the refit to all events" : ""}, beside a constant rate for each mark. Ranges are 95% intervals; the better score is bold.`
      }
      actions={
        <>
          <PartSwitch />
          <ShowQuery source={result.source} />
        </>
      }
    >
      <Loaded result={result}>
        {({ run: { baseline } }) =>
          scores ? (
            <ScoreTable run={run} scores={scores} baseline={baseline?.[part]} />
          ) : (
            <Empty title={`No ${part} events`}>This run’s split left none to score.</Empty>
          )
        }
      </Loaded>
    </Card>
  );
}
