import { type ReactElement, useState } from "react";
import { basisOf, pictureOf, splitTrend } from "../../../../models/series/fadti/bases.ts";
import type { FadtiProbe } from "../../../../models/series/fadti/probe.ts";
import type { BasisName } from "../../../../models/series/fadti/types.ts";
import { partOf } from "../../../../numeric/grids.ts";
import { deviation, range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { type Choice, Segmented } from "../../../ui/fields.tsx";
import { ChannelPicker } from "../common/ChannelPicker.tsx";
import { aroundZero, nearestTo, rowNumbers, rowsAxis } from "../common/grids.ts";

const BASES: Choice<BasisName>[] = [
  { value: "dft", label: "DFT" },
  { value: "stft", label: "STFT" },
  { value: "frsst", label: "FrSST" },
];

const SIGNED: ["series2", "series1"] = ["series2", "series1"];

/** Some channels are level, which would open the view on empty pictures. */
function liveliest({ projections, rows, width }: FadtiProbe, column: number): number {
  const input = projections.at(-1)?.blocks[0]?.input;
  const spreads = range(width).map((channel) =>
    input ? deviation(partOf(input, rows, column * width + channel)) || 0 : 0,
  );
  return spreads.indexOf(Math.max(...spreads));
}

export function Projection({
  probe,
  step,
  column,
}: {
  probe: FadtiProbe;
  step: number;
  column: number;
}): ReactElement | null {
  const [chosen, choose] = useState(() => ({ block: 0, channel: liveliest(probe, column) }));
  const [otherBasis, setBasis] = useState<BasisName | null>(null);
  const { rows, width, names } = probe;
  const level = nearestTo(probe.projections, step);
  if (probe.basis === "none" || rows < 2) return null;
  const [block, channel] = [Math.min(chosen.block, level.blocks.length - 1), Math.min(chosen.channel, width - 1)];
  const { input, output, folded } = level.blocks[block];
  const [series, projected] = [input, output].map((all) => partOf(all, rows, column * width + channel));
  const parts = splitTrend(series, probe.trendWindow);
  const name = otherBasis ?? probe.basis;
  const basis = basisOf(name, rows, probe.frame);
  const x = rowNumbers(rows);
  const window = Math.sqrt(folded?.length ?? 0);
  const hints = {
    trend:
      name === probe.basis
        ? "Each row is one frequency's part of the trend."
        : "Another basis than the one this run was trained with.",
    remainder:
      name === "frsst"
        ? "Squeezed by our repair of the paper's rule, which puts everything in one row."
        : "The same for what the trend leaves over.",
  };
  return (
    <>
      <Chart
        title={`A hidden series of ${names[column]}`}
        hint={`At step ${level.step}. It is split in two; each part becomes a picture, and learned weights turn the pictures back into a series.`}
        span={folded ? 8 : 12}
        height={150}
        actions={
          <ChannelPicker value={{ block, channel }} blocks={level.blocks.length} channels={width} onChange={choose} />
        }
        x={rowsAxis(rows)}
        y={{ label: "Activation" }}
        marks={[
          { type: "line", x, y: series, ink: "observed", label: "Input" },
          { type: "line", x, y: parts.trend, ink: "series2", label: "Trend" },
          { type: "line", x, y: parts.remainder, ink: "series4", width: 1.2, label: "Remainder" },
          { type: "line", x, y: projected, ink: "imputed", width: 2, label: "Projection" },
        ]}
      />
      {folded && (
        <Heatmap
          title="The projection as one matrix"
          hint="Off the diagonal, it carries values along."
          span={4}
          height={150}
          values={folded}
          columns={window}
          x={rowsAxis(window, "To row")}
          y={{ label: "From row", domain: [window + 0.5, 0.5], whole: true }}
          label="Weight"
          domain={aroundZero(folded)}
          inks={SIGNED}
        />
      )}
      {(["trend", "remainder"] as const).map((branch) => {
        const values = pictureOf(basis, parts[branch]);
        return (
          <Heatmap
            key={branch}
            title={`The ${branch}'s picture`}
            hint={hints[branch]}
            height={120}
            actions={
              branch === "trend" && (
                <Segmented label="Basis shown" value={name} options={BASES} onChange={(next) => setBasis(next)} />
              )
            }
            values={values}
            columns={basis.frames}
            x={rowsAxis(basis.frames, name === "dft" ? undefined : "Frame")}
            y={{ label: name === "dft" ? "Cycles per window" : "Cycles per frame" }}
            label="Value"
            domain={aroundZero(values)}
            inks={SIGNED}
          />
        );
      })}
    </>
  );
}
