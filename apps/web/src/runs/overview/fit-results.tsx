import { effectsOf, effectViews } from "@aftershock/questions/covariates/views";
import { kernelViews } from "@aftershock/questions/fit/kernel-views";
import type { FitAnswer } from "@aftershock/questions/fit/schema";
import { branchingOf, candidatesTable, parametersTable, skippedList } from "@aftershock/questions/fit/tables";
import { endsViews, heldOutScores } from "@aftershock/questions/fit/views";
import type { ReactNode } from "react";
import type { QuerySource } from "../../graphql/show-query";
import { Views } from "../../views/views";
import { PartSwitch, usePart } from "../part";
import { useScoresLook } from "../scores-look";
import { ExcitationMatrix } from "./excitation-matrix";

/** What a fit tried, how it scored and what it learned. */
export function FitResults({ fit, source }: { fit: FitAnswer; source: QuerySource }): ReactNode {
  const { look, metricsSwitch } = useScoresLook();
  const scores = heldOutScores(fit, usePart(), look);
  const branching = branchingOf(fit);
  const switches = (
    <>
      {metricsSwitch}
      <PartSwitch />
    </>
  );
  return (
    <>
      <Views
        views={[
          ...endsViews(fit),
          ...effectViews(effectsOf(fit.parameters)),
          candidatesTable(fit),
          skippedList(fit),
          scores,
        ]}
        source={source}
        controls={{ scores: switches }}
      />
      {branching.length > 0 && <ExcitationMatrix marks={fit.marks} rows={branching} source={source} />}
      <Views views={[...kernelViews(fit), parametersTable(fit)]} source={source} />
    </>
  );
}
