import { Trash2, Users } from "lucide-react";
import type { ReactNode } from "react";
import { TrashButton } from "../collaboration/trash-actions";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { LinkButton } from "../ui/button";
import { Card, Columns, Stack, Toolbar } from "../ui/card";
import { CodeBlock } from "../ui/code-block";
import { Input, TextArea } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { toast } from "../ui/toast";
import { ProjectFrame } from "./project-frame";

const UpdateProject = graphql(`
  mutation UpdateProject($id: ID!, $name: String, $description: String) {
    updateProject(id: $id, name: $name, description: $description) { error { message } }
  }
`);

async function save(id: string, values: FormValues) {
  await mutate(UpdateProject, { id, name: values.text("name"), description: values.text("description") });
  toast("The project is saved.");
}

export function SettingsPage(): ReactNode {
  return (
    <ProjectFrame title="Settings">
      {({ id, name, description, team, trashedAt, viewerCanEdit, viewerCanManage }) => (
        <Columns>
          <Stack>
            {viewerCanEdit && (
              <Card title="About">
                <Form submit="Save" onSubmit={(values) => save(id, values)}>
                  <Input label="Name" name="name" defaultValue={name} required />
                  <TextArea label="Description" name="description" defaultValue={description} />
                </Form>
              </Card>
            )}
            <Card title="From a script" description="Commands and clients name the project by its id.">
              <CodeBlock label="Command">{`aftershock datasets upload events.csv --project ${id}`}</CodeBlock>
            </Card>
          </Stack>
          <Stack>
            <Card title="Access" description={`Everyone in ${team.name} sees this project.`}>
              <Toolbar>
                <LinkButton icon={Users} href={`/teams/${team.id}`}>
                  Members and invitations
                </LinkButton>
              </Toolbar>
            </Card>
            <Card
              title="Trash"
              description="Projects, datasets and runs in the trash can be restored. Runs keep working when their data is there."
            >
              <Toolbar>
                <LinkButton icon={Trash2} href={`/teams/${team.id}/trash`}>
                  Open the trash
                </LinkButton>
                {viewerCanManage && !trashedAt && (
                  <TrashButton kind="project" id={id}>
                    Move this project to the trash
                  </TrashButton>
                )}
              </Toolbar>
            </Card>
          </Stack>
        </Columns>
      )}
    </ProjectFrame>
  );
}
