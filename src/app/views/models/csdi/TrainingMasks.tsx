import { type ReactElement, useState } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import type { MasksProbe } from "../../../../models/common/conditional/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { type Choice, Segmented } from "../../../ui/fields.tsx";
import { rowsAxis } from "../common/grids.ts";

const STRATEGIES: (Choice<MasksProbe["strategy"]> & { hint: string })[] = [
  { value: "random", label: "Random", hint: "A random share of the known cells is hidden." },
  { value: "historical", label: "Like gaps", hint: "Another window's gaps are laid over this one." },
  { value: "mix", label: "Mixed", hint: "Half of the windows get random targets, and half another window's gaps." },
  { value: "pattern", label: "Horizon", hint: "The last rows are hidden, as for a forecast." },
];

/** One training window under each way of choosing its targets. */
export function TrainingMasks({ masks, names }: { masks: MasksProbe; names: string[] }): ReactElement {
  const [chosen, choose] = useState<MasksProbe["strategy"] | null>(null);
  const { value, hint } = STRATEGIES.find((strategy) => strategy.value === (chosen ?? masks.strategy)) ?? STRATEGIES[0];
  const { rows, features, observed } = masks;
  const kinds = [
    { ink: "guide", label: "Truly missing", opacity: 0.45 },
    { ink: "truth", label: "Training target" },
    { ink: "observed", label: "Visible", opacity: 1 },
  ] as const;
  const marks = kinds.flatMap((style, kind) =>
    range(features).map((feature): Mark => {
      const own = range(rows).filter(
        (row) => observed[row * features + feature] + masks.visible[value][row * features + feature] === kind,
      );
      return {
        type: "bars",
        x: own.map((row) => row + 1),
        y: own.map(() => feature + 0.42),
        base: feature - 0.42,
        width: 0.86,
        silent: true,
        ...style,
      };
    }),
  );
  return (
    <Chart
      title="What it trains on"
      hint={`${hint} ${value === masks.strategy ? "This is the run's own way." : "The run uses another way."}`}
      actions={
        <Segmented
          label="Training targets shown"
          value={value}
          options={STRATEGIES}
          onChange={(next) => choose(next)}
        />
      }
      x={rowsAxis(rows, "Row of a training window")}
      y={{ names, domain: [features - 0.5, -0.5] }}
      marks={marks}
    />
  );
}
