import type { ForecastResult } from "@aftershock/questions/forecast/schema";
import { forecastViews } from "@aftershock/questions/forecast/views";
import { type ReactNode, useMemo } from "react";
import type { QuerySource } from "../graphql/show-query";
import { Select } from "../ui/field";
import { Warnings } from "../ui/states";
import { useUrlState } from "../ui/url-state";
import { ViewBlock, Views } from "../views/views";
import { inPageTerms } from "./page-terms";

const MOST_SEQUENCE_CHOICES = 500;

/** A forecast's sentences, figures and tables, with a choice of the sequence and the mark that the figures show. */
export function ForecastViews({ result, source }: { result: ForecastResult; source: QuerySource }): ReactNode {
  const [sequence, setSequence] = useUrlState("of");
  const [mark, setMark] = useUrlState("mark");
  const [headline, ...views] = useMemo(
    () => forecastViews({ ...result, notes: result.notes?.map(inPageTerms) }, { sequence, mark }),
    [result, sequence, mark],
  );
  const { forecasts, total, marks } = result;
  const sequences = forecasts.slice(0, MOST_SEQUENCE_CHOICES).map((forecast) => forecast.sequence);
  const markChoice = marks.length > 1 && forecasts[0]?.marks[0].fan && (
    <Select
      compact
      label="Mark"
      value={mark}
      choices={[{ value: "", label: "All marks" }, ...marks]}
      onChange={({ target }) => setMark(target.value)}
    />
  );
  return (
    <>
      {(sequences.length > 1 || total) && (
        <Select
          compact
          label="Sequence shown"
          value={sequence}
          choices={[...(total ? [{ value: "", label: "All sequences" }] : []), ...sequences]}
          onChange={({ target }) => setSequence(target.value)}
        />
      )}
      {headline && (
        <div className="font-medium text-lg">
          <ViewBlock view={headline} />
        </div>
      )}
      <Warnings warnings={result.warnings.map(inPageTerms)} />
      <Views views={views} source={source} controls={{ fan: markChoice }} />
    </>
  );
}
