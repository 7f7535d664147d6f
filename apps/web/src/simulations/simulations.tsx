import { formatWait, plural, type Unit } from "@aftershock/report";
import { Dices } from "lucide-react";
import type { ReactNode } from "react";
import { JobTable } from "../jobs/job-table";
import { Card } from "../ui/card";
import { Empty } from "../ui/states";
import { useParam } from "../ui/url-state";
import { SimulationResult } from "./simulation-result";

interface SimulationsProps {
  runId?: string;
  projectId?: string;
  /** That of the run's clock. */
  unit?: Unit;
}

interface StoredInput {
  process?: string;
  horizon?: number;
  events?: number;
  sequences: number;
}

/** The simulation that `?job=` names, and the list of a run's or a project's. */
export function Simulations({ unit, ...owner }: SimulationsProps): ReactNode {
  const id = useParam("job");
  function nameOf({ input, run }: { input: unknown; run: { model: string } | null }): string {
    const { process, horizon, events, sequences } = input as StoredInput;
    const lengths = [horizon && `a horizon of ${formatWait(horizon, unit)}`, events && plural(events, "event")];
    const length = lengths.filter(Boolean).join(" or ") || "the usual horizon";
    return `${process ?? run?.model}, ${plural(sequences, "sequence")} to ${length}`;
  }
  return (
    <>
      {id && <SimulationResult key={id} id={id} />}
      <Card flush title="Simulations">
        <JobTable
          label="Simulations"
          {...owner}
          kind="simulate"
          name={nameOf}
          empty={
            <Empty icon={Dices} title="Nothing simulated yet">
              The events appear here, to download or to keep as a dataset.
            </Empty>
          }
        />
      </Card>
    </>
  );
}
