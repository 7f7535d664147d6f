import { plural } from "@aftershock/report";
import type { ReactNode } from "react";
import { TagFilter } from "../collaboration/tag-filter";
import type { VariablesOf } from "../graphql/graphql";
import { ModelFilter } from "../options/model-filter";
import { useRegistry } from "../options/registry";
import { PartSwitch, usePart } from "../runs/part";
import { Toolbar } from "../ui/card";
import { Select } from "../ui/field";
import { Segments } from "../ui/segments";
import { listOf, setParams, useParam, useUrlState } from "../ui/url-state";
import type { Leaderboard, LeaderboardQuery } from "./leaderboard-query";

/** The direction that was asked for. With none, the best come first. */
export function useDirection(): "ASC" | "DESC" | undefined {
  const order = useParam("order");
  return order === "ASC" || order === "DESC" ? order : undefined;
}

/** The leaderboard's arguments, as the page's address holds them. */
export function useFilters(): Omit<VariablesOf<typeof LeaderboardQuery>, "datasetId" | "first" | "after"> {
  const part = usePart();
  return {
    part: part === "test" ? "TEST" : "VALIDATION",
    metric: useParam("metric") || undefined,
    direction: useDirection(),
    fingerprint: useParam(`${part}Events`) || undefined,
    groupSeeds: useParam("seeds") !== "apart",
    models: listOf(useParam("model")),
    objective: useParam("objective") || undefined,
    tags: listOf(useParam("tag")),
  };
}

export function Filters({
  leaderboard: { metric, cohort, cohorts },
  projectId,
}: {
  leaderboard: Leaderboard;
  projectId?: string;
}): ReactNode {
  const registry = useRegistry().data;
  const [model, setModel] = useUrlState("model");
  const [objective, setObjective] = useUrlState("objective");
  const [tag, setTag] = useUrlState("tag");
  const [seeds, setSeeds] = useUrlState("seeds", "together");
  // A fingerprint names the events of one part, so each part has a parameter of its own.
  const [, setFingerprint] = useUrlState(`${usePart()}Events`);
  const cohortChoices = cohorts.map(({ fingerprint, version, events, runCount, includesSpace, includesEnds }) => ({
    value: fingerprint,
    label: `v${version}, ${plural(events, "event")}${includesSpace ? " with positions" : ""}${includesEnds ? " with ends" : ""}: ${plural(runCount, "run")}`,
  }));
  return (
    <Toolbar>
      <Select
        compact
        label="Rank by"
        value={metric.name}
        onChange={(event) => setParams({ metric: event.target.value, order: "" })}
        choices={(registry?.metrics ?? [metric]).map(({ name, title }) => ({
          value: name,
          label: `Rank by: ${title}`,
        }))}
      />
      {cohorts.length > (cohort ? 1 : 0) && (
        <Select
          compact
          label="Ranked runs"
          value={cohort?.fingerprint ?? ""}
          onChange={(event) => setFingerprint(event.target.value)}
          choices={cohort ? cohortChoices : [{ value: "", label: "Choose the runs" }, ...cohortChoices]}
        />
      )}
      <ModelFilter value={model} onChange={setModel} />
      <Select
        compact
        label="Objective"
        value={objective}
        onChange={(event) => setObjective(event.target.value)}
        choices={[{ value: "", label: "Any objective" }, ...(registry?.objectives.map(({ name }) => name) ?? [])]}
      />
      {projectId && <TagFilter projectId={projectId} value={tag} onChange={setTag} />}
      <span className="flex-1" />
      <Segments
        label="Seeds"
        value={seeds}
        onChange={setSeeds}
        choices={{ together: "Over seeds", apart: "Each run" }}
      />
      <PartSwitch />
    </Toolbar>
  );
}
