import type { ReactElement } from "react";
import type { Axis, Mark } from "../../../../chart/spec.ts";
import type { McFlowProbe } from "../../../../models/tables/mcflow/probe.ts";
import { clamp, median, range } from "../../../../numeric/summary.ts";
import { thin } from "../../../../numeric/thin.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { frameIndexAt } from "../../../state/playback.ts";
import { pathThrough } from "../../diffusion/marks.ts";
import { usePair } from "../../diffusion/use-pair.ts";
import {
  codeAxes,
  codePoints,
  gappyRows,
  knownAndFilled,
  linesBetween,
  pointsAt,
  rowPoints,
} from "../common/row-points.ts";
import type { ModelViewProps } from "../view.ts";

const SHOWN_MOVES = 80;
const ANGLES = range(49).map((at) => (at * Math.PI) / 24);

/** A density grid as a heatmap's values, for columns on these axes: the top row first. */
function upright(density: Float32Array, swapped: boolean): number[] {
  const side = Math.sqrt(density.length);
  return range(density.length).map((cell) => {
    const [across, up] = [cell % side, side - 1 - Math.floor(cell / side)];
    return density[swapped ? across * side + up : up * side + across];
  });
}

export default function McFlowView({ run, picture, step }: ModelViewProps): ReactElement | null {
  const { pair, ...axes } = usePair(picture);
  const probe = picture.trace?.probe as McFlowProbe | undefined;
  if (!picture.trace || !probe) return null;
  const { stages, bounds } = probe;
  const frame = frameIndexAt(picture.trace.reverse, step);
  const index = clamp(frame - 1, 0, stages.length - 1);
  const stage = stages[index];
  const gappy = gappyRows(picture, pair);
  const rows = knownAndFilled(rowPoints(picture, pair, picture.trace.reverse[frame].state), gappy);
  const title = frame > 0 ? `After refill ${frame} of ${stages.length}` : "The random first fill";
  const spanned = (feature: number, axis: Axis): Axis => {
    const { index: at = 0, centre = 0, scale = 1 } = picture.columns[feature] ?? {};
    return { ...axis, domain: [centre + scale * bounds[at].low, centre + scale * bounds[at].high] };
  };
  const [codes, moved] = [stage.codes, stage.moved].map((all) => codePoints(picture, pair, all));
  const movers = thin(gappy, SHOWN_MOVES);
  const circle = { x: ANGLES.map((angle) => 2 * Math.cos(angle)), y: ANGLES.map((angle) => 2 * Math.sin(angle)) };
  const numbers = stages.map((_, at) => at + 1);
  const { flow, latent } = run.losses;
  return (
    <>
      {stage.density && pair[0] !== pair[1] ? (
        <Heatmap
          title={title}
          hint="Play to see the filled points climb the flow's ridges."
          span={6}
          height={210}
          values={upright(stage.density, picture.columns[pair[0]]?.index === 1)}
          columns={Math.sqrt(stage.density.length)}
          x={spanned(pair[0], axes.x)}
          y={spanned(pair[1], axes.y)}
          label="Density"
          inks={["noise"]}
          marks={rows}
        />
      ) : (
        <Chart
          title={title}
          hint="Play to see the filled points move to where the flow puts its own rows."
          span={6}
          height={210}
          {...axes}
          marks={[
            {
              type: "dots",
              ...rowPoints(picture, pair, stage.samples),
              ink: "noise",
              opacity: 0.4,
              label: "Drawn from the flow",
            },
            ...rows,
          ]}
        />
      )}
      <Chart
        title={`The latent network's moves in stage ${index + 1}`}
        hint="Rows with a gap, as codes. Each is moved to a likelier code that decodes to much the same known cells."
        span={6}
        height={210}
        {...codeAxes([pointsAt(codes, movers), pointsAt(moved, movers), circle])}
        marks={[
          { ...pathThrough(circle.x, circle.y), ink: "guide", label: "Two deviations" },
          linesBetween(pointsAt(codes, movers), pointsAt(moved, movers), "Move"),
          { type: "dots", ...pointsAt(moved, movers), ink: "imputed", opacity: 0.8, label: "Moved code" },
        ]}
      />
      <Chart
        title="Each round trip gains likelihood"
        hint="The median row, under that stage's own flow."
        span={flow ? 6 : 12}
        height={180}
        x={{ label: "Stage", whole: true, domain: [0.5, stages.length + 0.5] }}
        y={{ label: "Log-likelihood" }}
        marks={[
          { type: "rule", x: index + 1, ink: "observed", opacity: 0.3 },
          {
            type: "dots",
            x: numbers,
            y: stages.map(({ before }) => median(before)),
            ink: "baseline",
            radius: 4,
            label: "Before",
          },
          {
            type: "dots",
            x: numbers,
            y: stages.map(({ after }) => median(after)),
            ink: "imputed",
            radius: 4,
            label: "After",
          },
        ]}
      />
      {flow && latent && (
        <Chart
          title="The two losses"
          hint="After each refill the flow starts again from nothing, so both jump."
          span={6}
          height={180}
          x={{ label: "Training step", whole: true }}
          y={{ label: "Loss" }}
          marks={[
            ...stages.map(
              ({ step: x }): Mark => ({ type: "rule", x, ink: "guide", dashed: true, label: "Refill", silent: true }),
            ),
            { type: "line", x: flow.step, y: flow.value, ink: "noise", width: 2, label: "Flow" },
            { type: "line", x: latent.step, y: latent.value, ink: "series4", width: 2, label: "Latent network" },
          ]}
        />
      )}
    </>
  );
}
