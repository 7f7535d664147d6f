import type { CasesResult } from "@aftershock/questions/cases/schema";
import { casesViews } from "@aftershock/questions/cases/views";
import type { ReactNode } from "react";
import { inPageTerms } from "../forecasts/page-terms";
import type { QuerySource } from "../graphql/show-query";
import { JobAnswer } from "../jobs/job-answer";
import { Warnings } from "../ui/states";
import { Views } from "../views/views";

export function CasesViews({ result, source }: { result: CasesResult; source: QuerySource }): ReactNode {
  return (
    <>
      <Warnings warnings={result.warnings.map(inPageTerms)} />
      <Views views={casesViews({ ...result, notes: result.notes.map(inPageTerms) })} source={source} />
    </>
  );
}

export function CasesJob({ id }: { id: string }): ReactNode {
  return (
    <JobAnswer<CasesResult> key={id} id={id} kind="cases" title="Working out the open cases">
      {(result, source) => <CasesViews result={result} source={source} />}
    </JobAnswer>
  );
}
