import type { EventTime } from "@aftershock/report";
import { Save } from "lucide-react";
import Router from "next/router";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { FormDialog } from "../ui/dialog";
import { Input } from "../ui/field";
import type { FormValues } from "../ui/form";

const SliceDataset = graphql(`
  mutation SliceDataset($datasetId: ID!, $version: Int, $projectId: ID, $start: EventTime, $end: EventTime, $sequence: String, $name: String) {
    sliceDataset(datasetId: $datasetId, version: $version, projectId: $projectId, start: $start, end: $end, sequence: $sequence, name: $name) {
      dataset { id }
      error { message }
    }
  }
`);

export interface SaveSegmentProps {
  datasetId: string;
  version: number;
  projectId: string;
  sequence: string | null;
  /** Left out at the two ends of the data, where the dataset's own window holds. */
  start?: EventTime;
  end?: EventTime;
  name: string;
}

export function SaveSegment({ name, ...slice }: SaveSegmentProps): ReactNode {
  async function save(values: FormValues) {
    const { dataset } = await mutate(SliceDataset, { ...slice, name: values.text("name") });
    await Router.push(`/datasets/${dataset.id}`);
  }
  return (
    <FormDialog
      button={{ variant: "quiet", icon: Save, label: `Save ${name} as a dataset` }}
      title="Save the segment as a dataset"
      description="Its events are copied, so that a model can be fitted to this regime alone."
      submit="Save"
      onSubmit={save}
    >
      <Input name="name" label="Name" required defaultValue={name} />
    </FormDialog>
  );
}
