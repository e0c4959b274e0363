import { type ReactElement, useEffect, useState } from "react";
import type { HeldOutCurve } from "../../../engine/lab/held-out.ts";
import { Chart } from "../../charts/Chart.tsx";
import type { FigureProps } from "../../charts/Figure.tsx";
import { lab } from "../../state/lab.ts";
import { type Run, showProblem } from "../../state/store.ts";

/** The lab scores snapshots only while this is on show, one at a time. */
export function useHeldOut(run: Run | undefined): HeldOutCurve | null {
  const [scored, setScored] = useState<{ id: number; curve: HeldOutCurve | null }>();
  const [id, version] = [run?.id, run?.version];
  useEffect(() => {
    if (id === undefined || !version) return;
    let wanted = true;
    const follow = async (): Promise<void> => {
      const answer = await lab.heldOut(id);
      if (answer) setScored((now) => (wanted || now?.id === id || !now ? { id, curve: answer.curve } : now));
      if (wanted && answer?.more) await follow();
    };
    follow().catch(showProblem);
    return () => {
      wanted = false;
    };
  }, [id, version]);
  return scored && scored.id === id ? scored.curve : null;
}

export function HeldOutChart({ curve, span }: { curve: HeldOutCurve } & Pick<FigureProps, "span">): ReactElement {
  const { step: x, crps: y, baseline } = curve;
  const ends = [0, Math.max(...x)];
  return (
    <Chart
      title="Held-out score"
      hint="The CRPS on a sample of the audit's values, before any calibration. Below the dashed line, the model is ahead."
      span={span}
      height={180}
      x={{ label: "Training step", whole: true }}
      y={{ label: "CRPS", domain: [0, 1.08 * Math.max(baseline.crps, ...y.filter(Number.isFinite))] }}
      marks={[
        {
          type: "line",
          x: ends,
          y: [baseline.crps, baseline.crps],
          ink: "baseline",
          dashed: true,
          label: baseline.title,
        },
        { type: "line", x, y, ink: "imputed", width: 2, label: "The model" },
        { type: "dots", x, y, ink: "imputed", radius: 3 },
      ]}
    />
  );
}
