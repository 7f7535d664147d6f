import { type ReactNode, useState } from "react";
import { splitList } from "../format/words";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { Checkbox, Input } from "../ui/field";
import type { FormValues } from "../ui/form";

export const EndsQuery = graphql(`
  query DatasetEnds($datasetId: ID!) { dataset(id: $datasetId) { version { sequenceCount ends { closingMarks reason } } } }
`);

interface EndsChoice {
  ends: boolean;
  closingMarks: readonly string[];
}

export function readEnds(values: FormValues): { ends: boolean; closingMarks?: string[] } {
  const ends = values.checked("ends");
  return { ends, closingMarks: ends ? splitList(values.text("closingMarks")) : undefined };
}

/** Whether to fit with ends. It begins ticked where the dataset's sequences plainly end. */
export function EndsFields({ datasetId, original }: { datasetId: string; original?: EndsChoice }): ReactNode {
  const version = useData(EndsQuery, { datasetId }).data?.dataset.version;
  const [chosen, choose] = useState(original?.ends);
  const evidence = version?.ends;
  const isTicked = chosen ?? Boolean(evidence);
  if (version?.sequenceCount === 1) return null;
  return (
    <>
      <Checkbox
        label="Sequences end"
        name="ends"
        checked={isTicked}
        onChange={(event) => choose(event.target.checked)}
        hint={`${evidence ? `Proposed: ${evidence.reason}` : "For cases, such as tickets or orders."} The model learns when a case ends, and how long an open one has left.`}
      />
      {isTicked && (
        <Input
          label="Closing marks"
          name="closingMarks"
          defaultValue={original?.closingMarks.join(", ")}
          placeholder={evidence?.closingMarks.join(", ")}
          hint="The marks that close a case, separated by commas. By default they are found from the data."
        />
      )}
    </>
  );
}
