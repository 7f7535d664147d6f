import { checkViews } from "@aftershock/questions/evaluate/views";
import type { ReactNode } from "react";
import { Card, Toolbar } from "../../ui/card";
import { Empty } from "../../ui/states";
import { PartSwitch, usePart } from "../part";
import { RunFrame } from "../run-frame";
import { WithFit } from "../with-fit";
import { Checks } from "./checks";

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
  return (
    <WithFit runId={id} height={420}>
      {(fit, source) => {
        const metrics = fit.metrics[part];
        const diagnostics = fit.diagnostics[part];
        if (metrics && diagnostics) return <Checks views={checkViews(metrics, diagnostics)} source={source} />;
        return (
          <Card>
            <Empty title={`No ${part} events`}>This run’s split left none to check.</Empty>
          </Card>
        );
      }}
    </WithFit>
  );
}
