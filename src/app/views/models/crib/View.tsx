import { type ReactElement, useMemo, useState } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import type { CribDriftProbe, CribProbe, CribView } from "../../../../models/crib/probe.ts";
import { clamp, range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { SliderField } from "../../../ui/fields.tsx";
import { rowsAxis } from "../shared/conditional/grids.ts";
import { NumbersOnly } from "../shared/NumbersOnly.tsx";
import { windowColumn } from "../shared/window-column.ts";
import type { ModelViewProps } from "../view.ts";
import { tokenPlane } from "./token-plane.ts";

function tokensIn({ names, window, patch }: CribProbe): number {
  return names.length * Math.ceil(window / patch);
}

/** The attention from one token to another, each given as [patch, column]. */
function weightOf(probe: CribProbe, [patch, column]: number[], [otherPatch, other]: number[]): number {
  const [width, tokens] = [probe.names.length, tokensIn(probe)];
  const patches = tokens / width;
  if (probe.acrossColumns) return probe.attention[(patch * width + column) * tokens + otherPatch * width + other];
  return column === other ? probe.attention[(column * patches + patch) * patches + otherPatch] : 0;
}

/** [tokens, tokens], with each column's patches side by side. */
function wholeMap(probe: CribProbe): number[] {
  const tokens = tokensIn(probe);
  const patches = tokens / probe.names.length;
  const byColumn = (at: number): number[] => [at % patches, Math.floor(at / patches)];
  return range(tokens * tokens).map((at) => weightOf(probe, byColumn(Math.floor(at / tokens)), byColumn(at % tokens)));
}

function Attention({ probe, column, span }: { probe: CribProbe; column: number; span: 4 | 6 }): ReactElement {
  const { names, window, patch, views } = probe;
  const [width, tokens] = [names.length, tokensIn(probe)];
  const patches = tokens / width;
  const [picked, pick] = useState<{ token: number[]; under: number } | null>(null);
  const token = picked?.under === column && picked.token[0] < patches ? picked.token : [patches - 1, column];
  const patchOf = (row: number): number => clamp(Math.floor((row + patches * patch - window) / patch), 0, patches - 1);
  const gaps = range(window * width).filter((cell) => !views[0].observed[cell]);
  const marks: Mark[] = [
    {
      type: "dots",
      x: gaps.map((cell) => Math.floor(cell / width) + 1),
      y: gaps.map((cell) => cell % width),
      ink: "observed",
      radius: 1.4,
    },
    {
      type: "dots",
      x: [Math.max(window + 0.5 - (patches - token[0] - 0.5) * patch, 1)],
      y: [token[1]],
      ink: "truth",
      radius: 6,
      hollow: true,
    },
  ];
  const whole = useMemo(() => wholeMap(probe), [probe]);
  return (
    <>
      <Heatmap
        title="Where a patch looks"
        hint="The ringed patch's attention in the last layer. Dots are gaps. Press any patch."
        span={span}
        values={range(width * window).map((at) =>
          weightOf(probe, token, [patchOf(at % window), Math.floor(at / window)]),
        )}
        columns={window}
        x={rowsAxis(window, "Row of the history")}
        y={{ names }}
        label="Attention"
        marks={marks}
        onPick={(x, y) =>
          pick({ token: [patchOf(Math.round(x) - 1), clamp(Math.round(y), 0, width - 1)], under: column })
        }
      />
      <Heatmap
        title="One attention over all"
        hint="Patches by column. Blocks off the diagonal borrow from other columns."
        span={span}
        values={whole}
        columns={tokens}
        x={{ label: "Patch seen" }}
        y={{ label: "Patch looking" }}
        label="Attention"
      />
    </>
  );
}

function Tokens({ probe, second }: { probe: CribProbe; second: CribView }): ReactElement {
  const { means } = probe.views[0];
  const project = useMemo(() => tokenPlane(means, means.length / tokensIn(probe)), [means, probe]);
  const [[x, y], [toX, toY]] = [project(means), project(second.means)];
  return (
    <Chart
      title="Tokens stay put"
      hint="Each line joins a patch to itself under the extra gaps."
      span={4}
      x={{ label: "First principal axis" }}
      y={{ label: "Second principal axis" }}
      marks={[
        { type: "segments", x, y, toX, toY, ink: "guide" },
        { type: "dots", x, y, ink: "imputed", radius: 3, label: "As given" },
        { type: "dots", x: toX, y: toY, ink: "series2", radius: 3, hollow: true, label: "With extra gaps" },
      ]}
    />
  );
}

export default function CribModelView({ run, picture, feature }: ModelViewProps): ReactElement {
  const [level, setLevel] = useState(4);
  const probe = picture.trace?.probe as CribProbe | undefined;
  const column = windowColumn(picture, feature);
  if (!probe || !column) return <NumbersOnly />;
  const { views, window, horizon, names } = probe;
  const second = views[level];
  const drifts = (run.probes.drift ?? []) as CribDriftProbe[];
  const dropped = column.known.map((value, row) =>
    second.observed[(row + window - column.origin) * names.length + column.index] === 0 ? value : Number.NaN,
  );
  const line = (values: Float32Array): { type: "line"; x: Float64Array; y: number[] } => ({
    type: "line",
    x: column.ahead,
    y: column.forecastIn(values, horizon),
  });
  return (
    <>
      <Chart
        title="Two views, two forecasts"
        hint="Take more of the history away. The dashed forecast first fills the same gaps with straight lines."
        span={8}
        height={160}
        actions={
          <SliderField
            label="Extra gaps"
            min={0}
            max={views.length - 1}
            step={1}
            value={level}
            text={`${Math.round(100 * second.damage)}%`}
            onChange={setLevel}
          />
        }
        {...column.axes}
        marks={[
          column.observedMark,
          { type: "dots", x: column.x, y: dropped, ink: "guide", radius: 2.6, hollow: true, label: "Taken away" },
          ...column.truthMarks,
          { ...line(probe.afterFilling[level]), ink: "baseline", dashed: true, label: "Filled first" },
          { ...line(second.forecast), ink: "series2", label: "With extra gaps" },
          { ...line(views[0].forecast), ink: "imputed", width: 2, label: "As given" },
        ]}
      />
      <Tokens probe={probe} second={second} />
      <Attention probe={probe} column={column.index} span={drifts.length > 0 ? 4 : 6} />
      {drifts.length > 0 && (
        <Chart
          title="Drift in training"
          hint="How far the second view moves the tokens of some fixed windows."
          span={4}
          x={{ label: "Training step", whole: true }}
          y={{ label: "Root mean square shift" }}
          marks={[
            { type: "line", x: drifts.map(({ step }) => step), y: drifts.map(({ drift }) => drift), ink: "imputed" },
          ]}
        />
      )}
    </>
  );
}
