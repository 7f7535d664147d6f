import { type Unit, unitName } from "@aftershock/report";
import { type ReactNode, useState } from "react";
import { Checkbox, Disclosure, FieldGrid, Input, Select } from "../ui/field";
import type { Schedule } from "./schedule";

export function PromotionFields({
  retrain,
  unit,
}: {
  retrain: Partial<NonNullable<Schedule["retrain"]>> | null;
  unit: Unit;
}): ReactNode {
  const [promoteBy, setPromoteBy] = useState<string>(retrain?.promoteBy ?? "LIKELIHOOD");
  const isBacktest = promoteBy === "BACKTEST";
  return (
    <Disclosure title="When to train and promote">
      <FieldGrid>
        <Input
          label="New events needed"
          name="minimumNewEvents"
          type="number"
          min={4}
          step={1}
          defaultValue={retrain?.minimumNewEvents ?? 20}
          hint="With fewer that the current model has not seen, there is no training."
        />
        <Input
          label="Share held out"
          name="holdoutShare"
          type="number"
          min={0.05}
          max={0.9}
          defaultValue={retrain?.holdoutShare ?? 0.3}
          hint="Of the new events, the latest. Both models are scored on them."
        />
        <Select
          label="Compare by"
          name="promoteBy"
          value={promoteBy}
          onChange={({ target }) => setPromoteBy(target.value)}
          choices={[
            { value: "LIKELIHOOD", label: "Likelihood of the events" },
            { value: "BACKTEST", label: "Backtest of forecasts" },
          ]}
          hint="A backtest compares their forecasts of counts. It cannot go with refitting."
        />
        {isBacktest && (
          <Input
            label={`Backtest horizon (${unitName(unit)}s)`}
            name="backtestHorizon"
            type="number"
            min={0}
            defaultValue={retrain?.backtestHorizon ?? undefined}
            placeholder="Automatic"
            hint="Retraining waits until the held-out events span six of these."
          />
        )}
        <Input
          label="Gain needed"
          name="minimumGain"
          type="number"
          min={0}
          defaultValue={retrain?.minimumGain ?? 0}
          hint={`${isBacktest ? "As a share of the current model's error" : "In nats per event"}. Above 0, a win by chance is less likely to count.`}
        />
        <Checkbox
          label="Train on a GPU"
          name="gpu"
          defaultChecked={retrain?.device === "GPU"}
          hint="Firings wait until a GPU worker is connected."
        />
      </FieldGrid>
    </Disclosure>
  );
}
