import Link from "next/link";
import type { ReactNode } from "react";
import { statePValue } from "../../format/metrics";
import { formatDifference, formatPercent, formatScore } from "../../format/numbers";
import { formatWait } from "../../format/times";
import { toLabel } from "../../format/words";
import { Loaded } from "../../graphql/loaded";
import { type Figure, Stats } from "../../ui/figures";
import { FIT_TEST_LEVEL } from "../diagnostics/fit-test";
import { Verdict } from "../paired-test";
import type { Run } from "../run-query";
import { rivalOf, scoreOf } from "../score-table";
import { useScores } from "./scores-query";

/** The few figures that say whether a run is any good. */
export function Headline({ run: { id, marks } }: { run: Run }): ReactNode {
  return (
    <Loaded result={useScores(id)} height={94}>
      {({ run }) => {
        const part = run.metrics?.test ? "test" : "validation";
        const scores = run.metrics?.[part];
        const baseline = run.baseline?.[part];
        const gain = run.gain?.[part];
        if (!scores) return null;
        const value = (name: string) => scoreOf(scores, name)?.value;
        function beside(label: string, name: string, format: (value?: number) => string): Figure {
          const rival = scores && rivalOf(scores, baseline, name);
          return { label, value: format(value(name)), note: rival && `Poisson: ${format(rival.value)}` };
        }
        const hasSpace = value("spaceLogLikelihood") !== undefined;
        const pValue = value("ksPValue");
        const figures: (Figure | false | null | undefined)[] = [
          {
            ...beside(`${toLabel(part)} log-likelihood`, "logLikelihood", formatScore),
            ...(hasSpace && { note: "Of times, marks and positions" }),
          },
          gain && {
            label: "Gain over Poisson",
            value: (
              <>
                {formatDifference(gain.difference)} <Verdict better={gain.better} />
              </>
            ),
            note: `${hasSpace && !gain.includesSpace ? "On times and marks" : "nats per event"}, ${statePValue(gain.pValue)}`,
          },
          beside("Error of the wait (RMSE)", "rmse", (wait) => formatWait(wait, scores.timeUnit)),
          (marks?.length ?? 0) > 1 && beside("Next mark right", "accuracy", formatPercent),
          pValue !== undefined && {
            label: "Fit test",
            value: pValue < FIT_TEST_LEVEL ? "Rejected" : "Passed",
            note: (
              <Link className="underline underline-offset-2" href={`/runs/${id}/diagnostics`}>
                KS test, {statePValue(pValue)}
              </Link>
            ),
          },
        ];
        return <Stats items={figures.filter((figure) => !!figure)} />;
      }}
    </Loaded>
  );
}
