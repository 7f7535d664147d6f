import { QUESTIONS } from "@aftershock/questions/catalogue";
import { toLabel } from "@aftershock/report";
import { Pencil, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { DatasetChoice } from "../datasets/dataset-choice";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { FormDialog } from "../ui/dialog";
import { Checkbox, choicesOf, FieldGrid, Input, Select } from "../ui/field";
import type { FormValues } from "../ui/form";
import { type Asked, InputFields, readInput } from "./input-fields";
import { UpdatePanel } from "./mutations";
import { PanelQuery } from "./panel-box";
import { PANEL_KINDS, PANEL_WIDTHS } from "./panel-kinds";
import type { Dashboard, Panel } from "./use-dashboard";

const AddPanel = graphql(`
  mutation AddPanel(
    $dashboardId: ID!, $kind: PanelKind!, $datasetId: ID, $title: String, $width: PanelWidth, $question: String, $input: JSON,
    $runId: ID, $otherRunId: ID, $namedModelId: ID, $scheduleId: ID
  ) {
    addPanel(
      dashboardId: $dashboardId, kind: $kind, datasetId: $datasetId, title: $title, width: $width, question: $question, input: $input,
      runId: $runId, otherRunId: $otherRunId, namedModelId: $namedModelId, scheduleId: $scheduleId
    ) { error { message } }
  }
`);
const SourcesQuery = graphql(`
  query PanelSources($projectId: ID!, $datasetId: ID!) {
    runs(projectId: $projectId, datasetId: $datasetId, statuses: [SUCCEEDED], first: 100) { nodes { id name } }
    namedModels(projectId: $projectId, orderBy: NAME, first: 100) { nodes { id name } }
    schedules(projectId: $projectId, datasetId: $datasetId, first: 100) { nodes { id name } }
  }
`);

const WIDTHS = Object.entries(PANEL_WIDTHS).map(([value, { label }]) => ({ value, label }));

function lookOf(values: FormValues) {
  return { title: values.optional("title"), width: values.optional("width") as Panel["width"] | undefined };
}

export function NewPanel({ dashboard }: { dashboard: Dashboard }): ReactNode {
  function add(values: FormValues) {
    const asked = { kind: values.text("kind") as Panel["kind"], question: values.optional("question") };
    const [source, id] = values.text("model").split(" ");
    return mutate(AddPanel, {
      dashboardId: dashboard.id,
      datasetId: values.optional("datasetId"),
      input: readInput(values, asked),
      runId: source === "run" ? id : undefined,
      namedModelId: source === "named" ? id : undefined,
      otherRunId: values.optional("otherRunId"),
      scheduleId: values.optional("scheduleId"),
      ...asked,
      ...lookOf(values),
    });
  }
  return (
    <FormDialog wide title="Add a panel" submit="Add" button={{ icon: Plus, children: "Add a panel" }} onSubmit={add}>
      <NewPanelFields dashboard={dashboard} />
    </FormDialog>
  );
}

function NewPanelFields({ dashboard: { project, panels } }: { dashboard: Dashboard }) {
  const [kind, setKind] = useState<Panel["kind"]>("OBSERVED");
  const [name, setName] = useState("forecast");
  const question = QUESTIONS.find((known) => kind === "QUESTION" && known.name === name);
  const asked = { kind, question: question?.name };
  return (
    <DatasetChoice project={project} initial={panels[0]?.dataset?.id}>
      {(dataset, datasetField) => (
        <>
          <input type="hidden" name="datasetId" value={dataset.id} />
          <FieldGrid>
            <Select
              label="Shows"
              name="kind"
              value={kind}
              hint={PANEL_KINDS[kind].hint}
              choices={Object.entries(PANEL_KINDS).map(([value, { label }]) => ({ value, label }))}
              onChange={({ target }) => setKind(target.value as Panel["kind"])}
            />
            {datasetField}
            {question && (
              <Select
                label="Question"
                name="question"
                value={name}
                hint={`${question.summary[0].toUpperCase()}${question.summary.slice(1)}.`}
                choices={QUESTIONS.map((known) => ({ value: known.name, label: toLabel(known.name) }))}
                onChange={({ target }) => setName(target.value)}
              />
            )}
            <SourceFields projectId={project.id} datasetId={dataset.id} asked={asked} />
            <Input label="Title" name="title" hint="Optional." />
            <Select label="Width" name="width" choices={[{ value: "", label: "What suits it" }, ...WIDTHS]} />
          </FieldGrid>
          <InputFields asked={asked} />
        </>
      )}
    </DatasetChoice>
  );
}

function SourceFields({ asked, ...where }: { projectId: string; datasetId: string; asked: Asked }) {
  const { data } = useData(SourcesQuery, where);
  if (!data) return null;
  if (asked.kind === "RECORD") {
    return <Select label="Schedule" name="scheduleId" required choices={choicesOf(data.schedules.nodes)} />;
  }
  const question = QUESTIONS.find(({ name }) => name === asked.question);
  const usual = { least: 0, most: asked.kind === "OBSERVED" ? 1 : 0 };
  const { least, most } = asked.question === "fit" ? { least: 1, most: 1 } : (question?.models ?? usual);
  const models = [
    ...(least === 0 ? [{ value: "", label: "None" }] : []),
    ...data.namedModels.nodes.map(({ id, name }) => ({ value: `named ${id}`, label: `${name} (current version)` })),
    ...data.runs.nodes.map(({ id, name }) => ({ value: `run ${id}`, label: name })),
  ];
  return (
    <>
      {most > 0 && <Select label="Model" name="model" required={least > 0} choices={models} />}
      {most > 1 && <Select label="Second model" name="otherRunId" required choices={choicesOf(data.runs.nodes)} />}
    </>
  );
}

export function EditPanel({ panel }: { panel: Panel }): ReactNode {
  function save(values: FormValues, form: HTMLFormElement) {
    const hasChoices = form.elements.namedItem("show") !== null;
    const show = hasChoices ? new FormData(form).getAll("show").map(String) : undefined;
    return mutate(UpdatePanel, { id: panel.id, input: readInput(values, panel), show, ...lookOf(values) });
  }
  return (
    <FormDialog
      wide={panel.kind === "QUESTION"}
      title="Edit the panel"
      submit="Save"
      button={{ variant: "quiet", icon: Pencil, label: `Edit ${panel.title}` }}
      onSubmit={save}
    >
      <Input label="Title" name="title" required defaultValue={panel.title} />
      <Select label="Width" name="width" choices={WIDTHS} defaultValue={panel.width} />
      <InputFields asked={panel} input={panel.input as Record<string, unknown>} />
      <ViewChoices panel={panel} />
    </FormDialog>
  );
}

function ViewChoices({ panel: { id, show } }: { panel: Panel }) {
  const choices = (useData(PanelQuery, { id }).data?.panel.choices ?? []) as { id: string; title: string }[];
  if (choices.length === 0) return null;
  return (
    <fieldset className="grid gap-2 sm:grid-cols-2">
      <legend className="mb-2 font-medium">What to show. With none chosen, the first figure.</legend>
      {choices.map(({ id, title }) => (
        <Checkbox
          key={id}
          name="show"
          value={id}
          label={title}
          defaultChecked={show.includes(id) || show.includes("all")}
        />
      ))}
    </fieldset>
  );
}
