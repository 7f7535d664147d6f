import { plural } from "@aftershock/report";
import { type ReactNode, useId, useState } from "react";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { Input, Select } from "../ui/field";

export const SequencesQuery = graphql(`
  query Sequences($versionId: ID!, $search: String, $first: Int!) {
    sequences(datasetVersionId: $versionId, search: $search, first: $first) { nodes { name eventCount start end } }
  }
`);

/** With more sequences than this, one is searched for and not picked from a list. */
const MOST_LISTED = 200;

export interface SequenceFieldProps {
  version: { id: string; sequenceCount: number };
  value: string;
  onChange: (sequence: string) => void;
  /** What choosing none means. Without it one must be chosen. */
  all?: string;
  compact?: boolean;
}

/** Chooses one of a version's sequences. It is left out where there is only one. */
export function SequenceField({ version, value, onChange, all, compact }: SequenceFieldProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const suggestions = useId();
  const isListed = version.sequenceCount <= MOST_LISTED;
  const variables = { versionId: version.id, search: typed, first: isListed ? MOST_LISTED : 20 };
  const { data } = useData(SequencesQuery, variables, { immutable: true, pause: version.sequenceCount < 2 });
  if (version.sequenceCount < 2) return null;
  const sequences = data?.sequences.nodes ?? [];
  if (isListed) {
    const choices = sequences.map(({ name, eventCount }) => ({
      value: name,
      label: `${name} (${plural(eventCount, "event")})`,
    }));
    return (
      <Select
        label="Sequence"
        compact={compact}
        value={value}
        onChange={({ target }) => onChange(target.value)}
        choices={all ? [{ value: "", label: all }, ...choices] : choices}
      />
    );
  }
  function commit() {
    if (typed !== undefined) onChange(typed.trim());
    setTyped(undefined);
  }
  return (
    <>
      <Input
        label="Sequence"
        compact={compact}
        list={suggestions}
        placeholder={all}
        value={typed ?? value}
        onChange={({ target }) => setTyped(target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => key === "Enter" && commit()}
      />
      <datalist id={suggestions}>
        {sequences.map(({ name, eventCount }) => (
          <option key={name} value={name} label={plural(eventCount, "event")} />
        ))}
      </datalist>
    </>
  );
}
