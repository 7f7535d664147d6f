import type { ReactNode } from "react";
import { splitList } from "../format/words";
import { Card } from "../ui/card";
import { Disclosure, FieldGrid, Input } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { useParam } from "../ui/url-state";
import { TimeInput } from "../zones/time-input";

/** What the page's address asks, as the question's input. */
export interface AskedCases {
  due?: string;
  horizon?: string;
  at?: string;
  closingMarks?: string[];
}

export function useAskedCases(): AskedCases {
  const closing = useParam("closing");
  return {
    due: useParam("due") || undefined,
    horizon: useParam("horizon") || undefined,
    at: useParam("at") || undefined,
    closingMarks: closing ? splitList(closing) : undefined,
  };
}

interface CasesFormProps {
  isDate: boolean;
  asked: AskedCases;
  /** A run's model has its closing marks already. */
  hasModel?: boolean;
  onSubmit(choices: Record<"due" | "horizon" | "at" | "closing", string | undefined>): unknown;
}

export function CasesForm({ isDate, asked, hasModel, onSubmit }: CasesFormProps): ReactNode {
  function submit(values: FormValues) {
    const read = (name: string): string | undefined => values.optional(name);
    return onSubmit({ due: read("due"), horizon: read("horizon"), at: read("at"), closing: read("closing") });
  }
  const unit = isDate ? "Such as 36h or 10d." : "In the data's own unit.";
  const isChanged = Object.values(asked).some((value) => value !== undefined);
  return (
    <Card
      title="Which cases will run late?"
      description={`Each sequence is a case. Learned from ${hasModel ? "this run's model" : "these events alone"}.`}
    >
      <Disclosure title="Deadline, horizon and start" open={isChanged || hasModel}>
        <Form submit={hasModel ? "List the open cases" : "Update"} onSubmit={submit}>
          <FieldGrid>
            <Input label="Late after" name="due" defaultValue={asked.due} hint={`From a case's first event. ${unit}`} />
            <Input
              label="Horizon"
              name="horizon"
              defaultValue={asked.horizon}
              hint={`Of the backlog's forecast. ${unit}`}
            />
            <TimeInput
              label="Start"
              name="at"
              isDate={isDate}
              initial={asked.at}
              hint="By default, the end of the data."
            />
            {!hasModel && (
              <Input
                label="Closing marks"
                name="closing"
                defaultValue={asked.closingMarks?.join(", ")}
                hint="Separated by commas. By default they are found from the data."
              />
            )}
          </FieldGrid>
        </Form>
      </Disclosure>
    </Card>
  );
}
