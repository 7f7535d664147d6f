import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { ProjectFrame } from "../projects/project-frame";
import { FieldGrid, Input } from "../ui/field";
import { Notice } from "../ui/states";
import { ImportForm } from "./import-form";
import { ImportDataset } from "./use-import";

export function UploadPage(): ReactNode {
  return (
    <ProjectFrame title="New dataset">
      {({ id, viewerCanEdit }) =>
        viewerCanEdit ? (
          <ImportForm
            projectId={id}
            allowsParts
            submit="Import"
            onSubmit={async (files, options, values, { keyOf }) => {
              const request = {
                projectId: id,
                uploadIds: files.map((file) => file.id),
                name: values.text("name"),
                options,
              };
              return (await mutate(ImportDataset, { ...request, idempotencyKey: keyOf(request) }, { refresh: false }))
                .import.id;
            }}
          >
            {(files) => (
              <FieldGrid>
                <Input
                  label="Dataset name"
                  name="name"
                  required
                  defaultValue={files.length > 1 ? "" : files[0].name.replace(/\.\w+(\.gz)?$/, "")}
                />
              </FieldGrid>
            )}
          </ImportForm>
        ) : (
          <Notice>Adding a dataset takes an editor of this project. An owner of the team can change your role.</Notice>
        )
      }
    </ProjectFrame>
  );
}
