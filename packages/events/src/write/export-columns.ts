import { attributeHeadings, columnNamed, valueAt } from "../attributes";
import { type EventLog, type EventSequence, UNMARKED } from "../event-log";
import { ONLY_SEQUENCE } from "../read/row-event";
import { ID_COLUMN } from "../table/export-header";

/** A column of an export. `cell` gives null where a value is missing, and a time as a number on the log's clock. */
export interface ExportColumn {
  name: string;
  type: "text" | "time" | "number";
  cell(sequence: EventSequence, index: number): string | number | null;
}

/** sequence, time, mark, x, y, z or place, magnitude, event_id and the attributes, as far as the log has them. */
export function exportColumns({ sequences, marks, space }: EventLog): ExportColumn[] {
  const known = (value = Number.NaN): number | null => (Number.isNaN(value) ? null : value);
  const columns: ExportColumn[] = [];
  if (sequences.some(({ id }) => id !== ONLY_SEQUENCE))
    columns.push({ name: "sequence", type: "text", cell: ({ id }) => id });
  columns.push({ name: "time", type: "time", cell: ({ times }, index) => times[index] });
  if (marks.some((mark) => mark !== UNMARKED)) {
    columns.push({ name: "mark", type: "text", cell: (sequence, index) => marks[sequence.marks[index]] });
  }
  if (space?.kind === "places") {
    columns.push({
      name: "place",
      type: "text",
      cell: ({ positions }, index) => space.places[positions?.[0][index] ?? -1] ?? null,
    });
  } else {
    for (const [axis, name] of ["x", "y", "z"].slice(0, space?.dimensions ?? 0).entries()) {
      columns.push({ name, type: "number", cell: ({ positions }, index) => known(positions?.[axis][index]) });
    }
  }
  if (sequences.some(({ magnitudes }) => magnitudes)) {
    columns.push({ name: "magnitude", type: "number", cell: ({ magnitudes }, index) => known(magnitudes?.[index]) });
  }
  if (sequences.some(({ ids }) => ids)) {
    columns.push({ name: ID_COLUMN, type: "text", cell: ({ ids }, index) => ids?.[index] || null });
  }
  for (const { name, kind } of attributeHeadings(sequences)) {
    columns.push({
      name: exportedName(name),
      type: kind === "number" ? "number" : "text",
      cell: ({ attributes }, index) => valueAt(columnNamed(attributes, name), index),
    });
  }
  return columns;
}

const OWN_NAMES =
  /^(?:sequence|time|mark|[xyz]|place|magnitude|event_id|longitude|latitude|window|aftershock|dim_process|seq_(?:idx|len)|type_event|time_since_\w+)$/;

/** An attribute's column, which must not take a name that some format has its own use for. */
export function exportedName(attribute: string): string {
  return OWN_NAMES.test(attribute) ? `attribute_${attribute}` : attribute;
}
