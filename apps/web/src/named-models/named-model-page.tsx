import { formatScore } from "@aftershock/report";
import { CalendarClock, Download, Pencil, Trash2, Undo2 } from "lucide-react";
import Link from "next/link";
import Router from "next/router";
import type { ReactNode } from "react";
import { RemovalButton } from "../collaboration/dependents";
import { mutate, refreshQueries } from "../graphql/client";
import { graphql, type ResultOf } from "../graphql/graphql";
import { LoadedPage } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { useLive } from "../graphql/use-live";
import { LinkButton } from "../ui/button";
import { Card, Columns, Stack, Toolbar } from "../ui/card";
import { CodeBlock } from "../ui/code-block";
import { FormDialog } from "../ui/dialog";
import { Input, TextArea } from "../ui/field";
import { Facts } from "../ui/figures";
import { Moment } from "../ui/moment";
import { Page } from "../ui/page";
import { useParam } from "../ui/url-state";
import { DeleteNamedModel, RollBackNamedModel, UpdateNamedModel } from "./mutations";
import { Versions } from "./versions";

const NamedModelQuery = graphql(`
  query NamedModel($id: ID!) {
    namedModel(id: $id) {
      id name description viewerCanEdit
      project { id name }
      previous { number }
      current { number promotedAt run { id model modelUrl testLogLikelihood dataset { id name } } }
    }
    schedules(namedModelId: $id) { nodes { id name } }
  }
`);

const NamedModelUpdated = graphql(`subscription NamedModelUpdated($id: ID!) { namedModelUpdated(id: $id) { id } }`);

type NamedModel = ResultOf<typeof NamedModelQuery>["namedModel"];

export function NamedModelPage(): ReactNode {
  const id = useParam("id");
  const result = useData(NamedModelQuery, { id });
  useLive(NamedModelUpdated, result.data && id, refreshQueries);
  return (
    <LoadedPage result={result}>
      {({ namedModel: model, schedules }) => (
        <Page
          title={model.name}
          description={model.description}
          project={model.project}
          crumbs={[{ label: "Named models", href: `/projects/${model.project.id}/models` }]}
          actions={model.viewerCanEdit && <Actions {...model} />}
        >
          <Columns aside>
            <Stack>
              <Versions namedModelId={model.id} projectId={model.project.id} canEdit={model.viewerCanEdit} />
              <Card title="From a script" description="Both follow every promotion and rollback.">
                <CodeBlock label="Command">{`aftershock named-models predict ${model.id}`}</CodeBlock>
                <CodeBlock label="Query">{`{ namedModel(id: "${model.id}") { current { run { predict { predictions { sequence expectedWait } } } } } }`}</CodeBlock>
              </Card>
            </Stack>
            <Stack>
              {model.current && <Current {...model.current} />}
              <Card title="Schedules" description={schedules.nodes.length === 0 && "None keeps it up to date."}>
                {schedules.nodes.map(({ id, name }) => (
                  <Link key={id} className="link w-fit" href={`/schedules/${id}`}>
                    {name}
                  </Link>
                ))}
                {model.viewerCanEdit && (
                  <Toolbar>
                    <LinkButton
                      icon={CalendarClock}
                      href={`/projects/${model.project.id}/schedules/new?namedModel=${model.id}&dataset=${model.current?.run.dataset?.id ?? ""}`}
                    >
                      Retrain on a schedule
                    </LinkButton>
                  </Toolbar>
                )}
              </Card>
            </Stack>
          </Columns>
        </Page>
      )}
    </LoadedPage>
  );
}

function Current({ number, promotedAt, run }: NonNullable<NamedModel["current"]>) {
  return (
    <Card title={`Current: version ${number}`}>
      <Facts
        items={[
          {
            label: "Model",
            value: (
              <Link className="link" href={`/runs/${run.id}`}>
                {run.model}
              </Link>
            ),
          },
          {
            label: "Dataset",
            value: run.dataset && (
              <Link className="link" href={`/datasets/${run.dataset.id}`}>
                {run.dataset.name}
              </Link>
            ),
          },
          { label: "Test log-likelihood", value: formatScore(run.testLogLikelihood) },
          { label: "Promoted", value: <Moment at={promotedAt} /> },
        ]}
      />
      {run.modelUrl && (
        <Toolbar>
          <LinkButton download icon={Download} href={run.modelUrl}>
            Model file
          </LinkButton>
        </Toolbar>
      )}
    </Card>
  );
}

function Actions({ id, name, description, previous, project }: NamedModel) {
  async function remove() {
    await mutate(DeleteNamedModel, { id }, { refresh: false });
    await Router.push(`/projects/${project.id}/models`);
  }
  return (
    <>
      {previous && (
        <FormDialog
          title={`Roll back to version ${previous.number}?`}
          description="It was current before this one. Scripts and schedules use it from now on."
          submit="Roll back"
          button={{ icon: Undo2, children: "Roll back" }}
          onSubmit={() => mutate(RollBackNamedModel, { id })}
        />
      )}
      <FormDialog
        title="Edit named model"
        submit="Save"
        button={{ icon: Pencil, children: "Edit" }}
        onSubmit={(values) =>
          mutate(UpdateNamedModel, { id, name: values.text("name"), description: values.text("description") })
        }
      >
        <Input
          label="Name"
          name="name"
          defaultValue={name}
          required
          hint="Scripts that find it by name will need the new one."
        />
        <TextArea label="Description" name="description" defaultValue={description} />
      </FormDialog>
      <RemovalButton
        subject={{ kind: "namedModel", id }}
        title="Delete this named model?"
        description="The name and its list of versions go for good. The runs and their models stay."
        submit="Delete"
        button={{ icon: Trash2, label: "Delete named model" }}
        onRemove={remove}
      />
    </>
  );
}
