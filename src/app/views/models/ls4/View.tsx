import { type ReactElement, useState } from "react";
import { extentOf } from "../../../../chart/layout.ts";
import type { Ink, Mark } from "../../../../chart/spec.ts";
import type { Picture } from "../../../../engine/lab/picture.ts";
import type { KernelsProbe, LatentLanes, Ls4Probe } from "../../../../models/ls4/probe.ts";
import { gridColumn, partOf } from "../../../../numeric/grids.ts";
import { mean, range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { SelectField, SliderField } from "../../../ui/fields.tsx";
import { drawsIn, frameColumn } from "../../diffusion/frames.ts";
import { ReverseSeries } from "../../diffusion/SeriesPictures.tsx";
import { numbered } from "../shared/conditional/grids.ts";
import { NumbersOnly } from "../shared/NumbersOnly.tsx";
import { type WindowColumn, windowColumn } from "../shared/window-column.ts";
import type { ModelViewProps } from "../view.ts";
import { Kernels } from "./Kernels.tsx";

function Cut({
  picture,
  probe,
  column,
  feature,
}: {
  picture: Picture;
  probe: Ls4Probe;
  column: WindowColumn;
  feature: number;
}): ReactElement {
  const { cuts } = probe;
  const { x } = column;
  const [chosen, choose] = useState(2);
  const at = Math.min(chosen, cuts.length - 1);
  const curvesOf = ({ drawn }: Ls4Probe["cuts"][number]): Float64Array[] =>
    drawsIn(picture, drawn).map((draw) => frameColumn(picture, drawn, feature, draw));
  const positions = cuts.map(({ row }) => x[Math.max(row - 1, 0)]);
  const distances = (position: number): number[] => positions.map((own) => Math.abs(own - position));
  return (
    <Chart
      title="Where the prior takes over"
      hint="Left of the cut the data are encoded and decoded; right of it the prior runs free. Drag the cut."
      height={150}
      actions={
        <SliderField
          label="Cut"
          min={0}
          max={cuts.length - 1}
          step={1}
          value={at}
          text={`row ${cuts[at].row}`}
          onChange={choose}
        />
      }
      onPick={(position) => choose(distances(position).indexOf(Math.min(...distances(position))))}
      x={column.axes.x}
      y={{ ...column.axes.y, domain: extentOf([column.known, column.truth, ...cuts.flatMap(curvesOf)], 0.04) }}
      marks={[
        ...curvesOf(cuts[at]).map(
          (y): Mark => ({
            type: "line",
            x,
            y,
            ink: "imputed",
            width: 1,
            opacity: 0.45,
            label: "Decoded draws",
            silent: true,
          }),
        ),
        ...(column.known.every(Number.isNaN) ? [] : [column.observedMark]),
        ...column.truthMarks,
        { type: "rule", x: positions[at], ink: "observed", dashed: true },
      ]}
    />
  );
}

function LatentPath({
  lanes,
  latents,
  column,
}: {
  lanes: LatentLanes;
  latents: number;
  column: WindowColumn;
}): ReactElement {
  const [chosen, choose] = useState(0);
  const latent = Math.min(chosen, latents - 1);
  const { x } = column;
  const lane = (means: Float32Array, spreads: Float32Array, ink: Ink, label: string): Mark[] => {
    const [y, spread] = [means, spreads].map((grid) => gridColumn(grid, latents, latent));
    const [low, high] = [-2, 2].map((side) => y.map((value, row) => value + side * spread[row]));
    return [
      { type: "band", x, low, high, ink, opacity: 0.2 },
      { type: "line", x, y, ink, width: 1.3, label },
    ];
  };
  return (
    <Chart
      title="The latent path"
      hint="Bands are two deviations. Beyond the data, the encoder reads the first draw."
      height={150}
      actions={<SelectField label="Latent" value={latent} options={numbered(latents)} onChange={choose} />}
      x={column.axes.x}
      y={{ label: `Latent ${latent + 1}` }}
      marks={[
        ...lane(lanes.priorMean, lanes.priorSpread, "series2", "Prior, one step ahead"),
        ...lane(lanes.mean, lanes.spread, "imputed", "Encoder"),
      ]}
    />
  );
}

export default function Ls4View({ run, picture, step, feature }: ModelViewProps): ReactElement {
  const probe = picture.trace?.probe as Ls4Probe | undefined;
  const column = windowColumn(picture, feature);
  if (!probe || !column) return <NumbersOnly />;
  const { lanes, latents, rows } = probe;
  const surprise = lanes && range(rows).map((row) => latents * mean(partOf(lanes.divergence, latents, row)));
  return (
    <>
      <Cut picture={picture} probe={probe} column={column} feature={feature} />
      {lanes && <LatentPath lanes={lanes} latents={latents} column={column} />}
      {!lanes && <ReverseSeries picture={picture} step={step} span={6} />}
      {surprise && (
        <Chart
          title="Surprise"
          hint="How far the encoder strays from what the prior expected."
          span={4}
          height={130}
          x={column.axes.x}
          y={{ label: "KL, in nats" }}
          marks={[
            { type: "band", x: column.x, low: surprise.map(() => 0), high: surprise, ink: "series4", opacity: 0.25 },
            { type: "line", x: column.x, y: surprise, ink: "series4", width: 1.3, label: "All latents" },
          ]}
        />
      )}
      <Kernels history={[...((run.probes.kernels ?? []) as KernelsProbe[]), probe]} span={lanes ? 4 : 6} />
    </>
  );
}
