import { type ReactElement, useState } from "react";
import { type Mark, seriesInk } from "../../../../chart/spec.ts";
import { effectiveSize } from "../../../../models/common/importance/weights.ts";
import type { SupnotMiwaeProbe } from "../../../../models/series/supnotmiwae/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { lab } from "../../../state/lab.ts";
import { useAnswer } from "../../../state/use-answer.ts";
import { NumbersOnly } from "../common/NumbersOnly.tsx";
import { type WindowColumn, windowColumn } from "../common/window-column.ts";
import type { ModelViewProps } from "../view.ts";
import { ClassBars, votesOf } from "./ClassBars.tsx";
import { Dropout } from "./Dropout.tsx";

function nearestKnown({ x, known }: WindowColumn, at: number): number | undefined {
  const rows = range(known.length).filter((row) => !Number.isNaN(known[row]));
  return rows.sort((a, b) => Math.abs(x[a] - at) - Math.abs(x[b] - at))[0];
}

function Inside({ run, picture, feature, whole }: ModelViewProps & { whole: SupnotMiwaeProbe }): ReactElement {
  const [hidden, setHidden] = useState<number[]>([]);
  const { value: changed } = useAnswer(`${hidden} ${whole.votes} ${whole.rate[0]}`, async () =>
    hidden.length > 0 ? ((await lab.probeWithout(run.id, picture.rows, hidden)) as SupnotMiwaeProbe) : undefined,
  );
  const column = windowColumn(picture, feature);
  if (!column) return <NumbersOnly />;
  const probe = changed ?? whole;
  const { classes, weights, filled, rows, observedChance } = probe;
  const { x, known, axes, index } = column;
  const cellAt = (row: number): number => row * picture.data.features.length + feature;
  const own = (values: Float32Array, candidate = 0): number[] =>
    range(known.length).map((row) => values[(candidate * rows + row) * picture.width + index]);
  const knownWhere = (gone: boolean): Float64Array =>
    known.map((value, row) => (hidden.includes(cellAt(row)) === gone ? value : Number.NaN));
  const fan = range(weights.length).map((candidate): Mark => {
    const votes = votesOf(probe, candidate);
    const says = Math.max(votes.indexOf(Math.max(...votes)), 0);
    return {
      type: "line",
      x,
      y: column.toUnits(own(filled, candidate)),
      ink: seriesInk(says),
      opacity: 0.2 + 0.8 * weights[candidate],
      width: 1 + weights[candidate],
      label: classes.length > 0 ? `Says "${classes[says]}"` : "A completion",
      silent: true,
    };
  });
  const toggle = (at: number): void => {
    const row = nearestKnown(column, at);
    if (row === undefined) return;
    const cell = cellAt(row);
    setHidden(hidden.includes(cell) ? hidden.filter((other) => other !== cell) : [...hidden, cell]);
  };
  const gone = knownWhere(true);
  return (
    <>
      <Chart
        title={picture.rows.name ? `Completions of ${picture.rows.name}` : "Completions of this window"}
        hint={`The heavier, the darker; these ${weights.length} are worth ${effectiveSize(weights).toFixed(1)} of equal weight. Click an observation to hide it, or to bring it back.`}
        span={classes.length > 0 ? 8 : 12}
        {...axes}
        marks={[
          ...fan,
          { type: "dots", x, y: knownWhere(false), ink: "observed", radius: 3, label: "Observed" },
          ...(gone.some(Number.isFinite)
            ? [
                {
                  type: "dots",
                  x,
                  y: gone,
                  ink: "observed",
                  radius: 3.5,
                  hollow: true,
                  label: "Hidden by you",
                } as const,
              ]
            : []),
        ]}
        onPick={(at, _, pressed) => pressed && toggle(at)}
      />
      {classes.length > 0 && <ClassBars probe={probe} before={changed ? whole : null} />}
      <Dropout probe={whole} column={column} generated={own(whole.generated)} span={observedChance ? 4 : 6} />
      {observedChance && (
        <Chart
          title="The model of the gaps"
          hint="It reads the completed row, so a gap is evidence of its value."
          span={4}
          x={axes.x}
          y={{ label: "Observed", domain: [0, 1], percent: true }}
          marks={[
            {
              type: "dots",
              x,
              y: knownWhere(false).map((value) => Number(!Number.isNaN(value))),
              ink: "observed",
              radius: 2,
              label: "In fact",
            },
            { type: "line", x, y: own(observedChance), ink: "imputed", width: 2, label: "Predicted" },
          ]}
        />
      )}
    </>
  );
}

export default function SupnotMiwaeView(props: ModelViewProps): ReactElement | null {
  const { run, picture } = props;
  const whole = picture.trace?.probe as SupnotMiwaeProbe | undefined;
  return whole ? <Inside key={`${run.id} ${picture.rows.start}`} {...props} whole={whole} /> : null;
}
