import { Pencil } from "lucide-react";
import type { ReactNode } from "react";
import { splitList } from "../format/words";
import { Badge } from "../ui/badge";
import { FormDialog } from "../ui/dialog";
import { Input, TextArea } from "../ui/field";

export interface Labels {
  name: string;
  description: string;
  /** Left out for things that have no tags. */
  tags?: string[];
}

export function Tags({ tags }: { tags: readonly string[] }): ReactNode {
  if (tags.length === 0) return null;
  return (
    <span className="inline-flex max-w-full flex-wrap gap-1 align-middle">
      {tags.map((tag) => (
        <Badge key={tag}>{tag}</Badge>
      ))}
    </span>
  );
}

/** A button to change a thing's name, description and tags. */
export function EditLabels({
  noun,
  labels,
  onSave,
}: {
  noun: string;
  labels: Labels;
  onSave: (labels: Labels) => unknown;
}): ReactNode {
  const typedTags = labels.tags?.join(", ");
  return (
    <FormDialog
      title={`Edit the ${noun}`}
      submit="Save"
      button={{ icon: Pencil, label: `Edit ${noun}` }}
      onSubmit={(values) => {
        // Tags that were left alone are not sent again: one set by a script may hold a comma.
        const tags = labels.tags && values.text("tags") !== typedTags ? { tags: splitList(values.text("tags")) } : {};
        return onSave({ name: values.text("name"), description: values.text("description"), ...tags });
      }}
    >
      <Input label="Name" name="name" defaultValue={labels.name} required />
      <TextArea label="Description" name="description" defaultValue={labels.description} />
      {labels.tags && (
        <Input
          label="Tags"
          name="tags"
          defaultValue={typedTags}
          hint="Separated by commas. Lists can be filtered by them."
        />
      )}
    </FormDialog>
  );
}
