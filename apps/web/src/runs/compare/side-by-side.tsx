import { formatMetric, metricUnit } from "@aftershock/questions/evaluate/scores-table";
import { formatSeconds, NO_VALUE, toLabel } from "@aftershock/report";
import type { ReactNode } from "react";
import { formatValue } from "../../format/words";
import { type QuerySource, ShowQuery } from "../../graphql/show-query";
import { isDefault, type OptionValues } from "../../options/option-values";
import { useRegistry } from "../../options/registry";
import { Card } from "../../ui/card";
import { Segments } from "../../ui/segments";
import { Empty } from "../../ui/states";
import { Table } from "../../ui/table";
import { useUrlState } from "../../ui/url-state";
import { usePart } from "../part";
import type { ComparedRun } from "./compare-query";
import { RunLink } from "./run-link";

interface Row {
  label: string;
  /** One for each run. */
  cells: ReactNode[];
}

function SideBySide({ heading, runs, rows }: { heading: string; runs: ComparedRun[]; rows: Row[] }) {
  return (
    <Table
      label={`${heading}s side by side`}
      rows={rows}
      empty={<Empty title="These runs have the same settings" />}
      columns={[
        { header: heading, cell: ({ label }) => label },
        ...runs.map((run, place) => ({
          header: <RunLink run={run} />,
          numeric: true,
          cell: ({ cells }: Row) => cells[place],
        })),
      ]}
    />
  );
}

export function SettingsSideBySide({ runs }: { runs: ComparedRun[] }): ReactNode {
  const [shown, setShown] = useUrlState("settings", "differences");
  const settings = runs.map(
    ({ model, objective, dataset, datasetVersion, split, seed, device, options }): OptionValues => ({
      model,
      objective,
      dataset: dataset && `${dataset.name}, version ${datasetVersion?.number}`,
      split,
      seed,
      device,
      ...(options as OptionValues),
    }),
  );
  const models = useRegistry().data?.models ?? [];
  // An option that only some of the models have, and that none of their runs changed, is no difference worth a row.
  const isUntouched = (name: string) =>
    settings.some((values) => !(name in values)) &&
    runs.every(({ model }, place) => {
      const option = models.find((known) => known.name === model)?.options.find((option) => option.name === name);
      return !option || isDefault(option, settings[place][name]);
    });
  const rows = [...new Set(settings.flatMap(Object.keys))]
    .filter((name) => shown === "all" || !isUntouched(name))
    .map((name) => ({
      label: toLabel(name),
      cells: settings.map((values) => formatValue(values[name] ?? NO_VALUE)),
    }));
  return (
    <Card
      flush
      title="Settings"
      actions={
        <Segments
          label="Settings shown"
          value={shown}
          onChange={setShown}
          choices={{ differences: "Differences", all: "All" }}
        />
      }
    >
      <SideBySide
        heading="Setting"
        runs={runs}
        rows={rows.filter(({ cells }) => shown === "all" || new Set(cells).size > 1)}
      />
    </Card>
  );
}

export function ScoresSideBySide({ runs, source }: { runs: ComparedRun[]; source: QuerySource }): ReactNode {
  const part = usePart();
  const scores = runs.map((run) => run.metrics?.[part]);
  const isComparable = new Set(scores.flatMap((each) => each?.fingerprint ?? [])).size <= 1;
  const timeUnits = [...new Set(scores.flatMap((each) => (each ? [each.timeUnit] : [])))];
  const rows = (useRegistry().data?.metrics ?? []).flatMap((metric) => {
    const values = scores.map((each) => each?.values.find(({ name }) => name === metric.name)?.value);
    const known = values.filter((value) => value !== undefined);
    if (known.length === 0) return [];
    const texts = values.map((value) => formatMetric(metric, value));
    const best =
      isComparable &&
      new Set(texts).size > 1 &&
      formatMetric(metric, (metric.higherIsBetter ? Math.max : Math.min)(...known));
    const unit = metricUnit(metric, timeUnits.length === 1 ? timeUnits[0] : null);
    return {
      label: unit ? `${metric.title} (${unit})` : metric.title,
      cells: texts.map((text) => (text === best ? <b key="best">{text}</b> : text)),
    };
  });
  return (
    <Card
      flush
      title="Scores"
      description={
        isComparable
          ? `On the ${part} events. The best of each row is bold.`
          : "These runs were not all scored on the same events, so their scores are not ranked."
      }
      actions={<ShowQuery source={source} />}
    >
      <SideBySide
        heading="Score"
        runs={runs}
        rows={[...rows, { label: "Time to fit", cells: runs.map(({ seconds }) => formatSeconds(seconds)) }]}
      />
    </Card>
  );
}
