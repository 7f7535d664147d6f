import { formatSeconds, toLabel } from "@aftershock/report";
import Link from "next/link";
import type { ReactNode } from "react";
import { formatEventTime } from "../../format/times";
import { formatValue } from "../../format/words";
import { isDefault, type OptionValues, optionsFor } from "../../options/option-values";
import { useRegistry } from "../../options/registry";
import { Card } from "../../ui/card";
import { Disclosure } from "../../ui/field";
import { Facts } from "../../ui/figures";
import { Moment } from "../../ui/moment";
import { useZone } from "../../zones/zone";
import type { Run } from "../run-query";

export function About({ run }: { run: Run }): ReactNode {
  const registry = useRegistry().data;
  const { dataset, datasetVersion, sweep, initialRunId } = run;
  const zone = useZone();
  const link = (href: string, text: string) => (
    <Link className="link underline" href={href}>
      {text}
    </Link>
  );
  return (
    <Card title="About">
      <Facts
        items={[
          { label: "Model", value: registry?.models.find(({ name }) => name === run.model)?.title ?? run.model },
          {
            label: "Objective",
            value: registry?.objectives.find(({ name }) => name === run.objective)?.title ?? run.objective,
          },
          {
            label: "Dataset",
            value: dataset ? (
              <>
                {link(`/datasets/${dataset.id}`, dataset.name)}, version {datasetVersion?.number}
              </>
            ) : (
              "No longer shared"
            ),
          },
          { label: "Other runs", value: dataset && link(`/datasets/${dataset.id}/leaderboard`, "Leaderboard") },
          { label: "Sweep", value: sweep && link(`/sweeps/${sweep.id}`, sweep.name) },
          { label: "Started from", value: initialRunId && link(`/runs/${initialRunId}`, "An earlier run") },
          { label: "Split", value: run.split },
          {
            label: "Trained until",
            value:
              run.trainedUntil !== null &&
              `${formatEventTime(run.trainedUntil, "minute", zone)}${run.refit ? " (refitted to all events)" : ""}`,
          },
          { label: "Sequences", value: run.ends && "Cases that end" },
          { label: "Seed", value: run.seed },
          { label: "Started", value: <Moment at={run.startedAt ?? run.createdAt} /> },
          { label: "By", value: run.createdBy?.name ?? "A schedule" },
          { label: "Duration", value: run.seconds !== null && formatSeconds(run.seconds) },
          { label: "Computed on", value: [run.device, run.backend].filter(Boolean).join(", ") },
          { label: "Release", value: run.productVersion },
        ]}
      />
    </Card>
  );
}

/** The options that were changed, with those at their defaults folded away. */
export function Options({ run }: { run: Run }): ReactNode {
  const model = useRegistry().data?.models.find(({ name }) => name === run.model);
  const values = run.options as OptionValues;
  const options = optionsFor(model?.options ?? [], run.objective).filter(({ name }) => name in values);
  if (options.length === 0) return null;
  const [changed, unchanged] = [false, true].map((wanted) =>
    options
      .filter((option) => isDefault(option, values[option.name]) === wanted)
      .map(({ name, description }) => ({
        label: toLabel(name),
        value: <span title={description}>{formatValue(values[name])}</span>,
      })),
  );
  return (
    <Card title="Options">
      {changed.length > 0 && <Facts items={changed} />}
      {unchanged.length > 0 && (
        <Disclosure title={changed.length > 0 ? "Left at their defaults" : "All at their defaults"}>
          <Facts items={unchanged} />
        </Disclosure>
      )}
    </Card>
  );
}
