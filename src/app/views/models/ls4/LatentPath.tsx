import { type ReactElement, useState } from "react";
import type { Ink, Mark } from "../../../../chart/spec.ts";
import type { LatentLanes } from "../../../../models/series/ls4/probe.ts";
import { gridColumn } from "../../../../numeric/grids.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { SelectField } from "../../../ui/fields.tsx";
import { numbered } from "../common/grids.ts";
import type { WindowColumn } from "../common/window-column.ts";

export function LatentPath({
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
