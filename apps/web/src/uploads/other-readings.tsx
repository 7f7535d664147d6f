import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import type { Preview } from "./preview-tables";
import { labelOf, type ReadField, type TypedOptions } from "./read-options";

/** Settings that can be made with one click. */
interface Proposal {
  label: string;
  options: TypedOptions;
}

interface ProposalProps {
  preview: Preview;
  onChange: (options: TypedOptions) => void;
}

const MOST_UNUSED = 30;

/** The columns that were left out, and a button for each other way in which the reader could take the file. */
export function OtherReadings({ preview, onChange }: ProposalProps): ReactNode {
  const { unused } = preview;
  const alternatives = preview.alternatives as Proposal[];
  if (unused.length + alternatives.length === 0) return null;
  const more = unused.length > MOST_UNUSED ? ` and ${unused.length - MOST_UNUSED} more` : "";
  return (
    <Card title={alternatives.length > 0 ? "Other ways to read it" : "Columns left out"}>
      <p className="break-words text-muted">
        {unused.length > 0 ? `Unused: ${unused.slice(0, MOST_UNUSED).join(", ")}${more}.` : "Every column is used."}
      </p>
      <Buttons proposals={alternatives} onChange={onChange} />
    </Card>
  );
}

/** A button for each way out of a problem: the reader's own, and the settings that the message names. */
export function Remedies({
  preview,
  fields,
  problem,
  onChange,
}: ProposalProps & { fields: ReadField[]; problem: string }): ReactNode {
  const alternatives = preview.alternatives as Proposal[];
  const named = fields.flatMap(({ name, type, choices }): Proposal[] => {
    if (alternatives.some(({ options }) => name in options)) return [];
    if (type === "boolean") return [{ label: labelOf(name), options: { [name]: "yes" } }];
    const proposed = choices?.filter((choice) => problem.includes(` ${choice}`)) ?? [];
    return proposed.map((choice) => ({ label: `${labelOf(name)}: ${choice}`, options: { [name]: choice } }));
  });
  const relevant = alternatives.filter(({ options }) => fields.some(({ name }) => name in options));
  return <Buttons proposals={[...relevant, ...named]} onChange={onChange} />;
}

function Buttons({ proposals, onChange }: { proposals: Proposal[] } & Pick<ProposalProps, "onChange">): ReactNode {
  return (
    <div className="mt-2 flex flex-wrap gap-2 empty:hidden">
      {proposals.map(({ label, options }) => (
        <Button key={label} onClick={() => onChange(options)}>
          {label}
        </Button>
      ))}
    </div>
  );
}
