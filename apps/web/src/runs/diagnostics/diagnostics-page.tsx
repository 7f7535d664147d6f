import type { ReactNode } from "react";
import { Loaded } from "../../graphql/loaded";
import { useData } from "../../graphql/use-data";
import { Card, Toolbar } from "../../ui/card";
import { Empty } from "../../ui/states";
import { PartSwitch, usePart } from "../part";
import { RunFrame } from "../run-frame";
import { Checks } from "./checks";
import { DiagnosticsQuery } from "./diagnostics-query";

export function DiagnosticsPage(): ReactNode {
  return (
    <RunFrame>
      {(run) => (
        <>
          <Toolbar>
            <PartSwitch />
          </Toolbar>
          <HeldOutChecks id={run.id} />
        </>
      )}
    </RunFrame>
  );
}

function HeldOutChecks({ id }: { id: string }) {
  const part = usePart();
  const result = useData(DiagnosticsQuery, { id }, { immutable: true });
  return (
    <Loaded result={result} height={420}>
      {({ run }) => {
        const checks = run.diagnostics?.[part];
        const scores = run.metrics?.[part];
        if (!checks || !scores)
          return (
            <Card>
              <Empty title={`No ${part} events`}>This run’s split left none to check.</Empty>
            </Card>
          );
        return <Checks diagnostics={{ ...checks, ...scores }} source={result.source} />;
      }}
    </Loaded>
  );
}
