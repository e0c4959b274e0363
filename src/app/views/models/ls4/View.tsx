import type { ReactElement } from "react";
import type { KernelsProbe, Ls4Probe } from "../../../../models/series/ls4/probe.ts";
import { partOf } from "../../../../numeric/grids.ts";
import { mean, range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { ReverseSeries } from "../../diffusion/SeriesPictures.tsx";
import { NumbersOnly } from "../common/NumbersOnly.tsx";
import { windowColumn } from "../common/window-column.ts";
import type { ModelViewProps } from "../view.ts";
import { Cut } from "./Cut.tsx";
import { Kernels } from "./Kernels.tsx";
import { LatentPath } from "./LatentPath.tsx";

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
