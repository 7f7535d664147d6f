import type { ReactNode } from "react";
import { Segments } from "../ui/segments";
import { useUrlState } from "../ui/url-state";

/** A share of the events that was held out of training. */
export type Part = "test" | "validation";

export function usePart(): Part {
  return useUrlState("part")[0] === "validation" ? "validation" : "test";
}

export function PartSwitch(): ReactNode {
  const [part, setPart] = useUrlState("part", "test");
  return (
    <Segments
      label="Scored events"
      value={part}
      onChange={setPart}
      choices={{ test: "Test", validation: "Validation" }}
    />
  );
}
