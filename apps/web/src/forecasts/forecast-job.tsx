import type { ForecastResult } from "@aftershock/questions/forecast/schema";
import type { ReactNode } from "react";
import { JobAnswer } from "../jobs/job-answer";
import { ForecastViews } from "./forecast-views";

export function ForecastJob({ id }: { id: string }): ReactNode {
  return (
    <JobAnswer<ForecastResult> key={id} id={id} kind="forecast" title="Forecasting">
      {(result, source) => <ForecastViews result={result} source={source} />}
    </JobAnswer>
  );
}
