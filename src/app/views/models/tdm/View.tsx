import { type ReactElement, useState } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import type { TdmProbe } from "../../../../models/tables/tdm/probe.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { frameIndexAt } from "../../../state/playback.ts";
import { SliderField } from "../../../ui/fields.tsx";
import { usePair } from "../../diffusion/use-pair.ts";
import {
  codeAxes,
  codePoints,
  gappyRows,
  knownAndFilled,
  linesBetween,
  type Points,
  pointsAt,
  rowPoints,
} from "../common/row-points.ts";
import type { ModelViewProps } from "../view.ts";

export default function TdmView({ run, picture, step }: ModelViewProps): ReactElement | null {
  const { pair, ...axes } = usePair(picture);
  const [chosenDepth, setDepth] = useState(Infinity);
  const probe = picture.trace?.probe as TdmProbe | undefined;
  if (!picture.trace || !probe) return null;
  const frame = frameIndexAt(picture.trace.reverse, step);
  const gappy = gappyRows(picture, pair);
  const matched = (points: Points): Mark[] => {
    const [from, to] = [0, 1].map((side) =>
      pointsAt(
        points,
        probe.frames[frame].pairs.map((rows) => rows[side]),
      ),
    );
    return [linesBetween(from, to, "Matched pair"), ...knownAndFilled(points, gappy)];
  };
  const mapped = probe.frames.map(({ mapped }) => codePoints(picture, pair, mapped));
  const blocks = probe.depths.length - 1;
  const depth = Math.min(chosenDepth, blocks);
  const [rows, cloud] = [probe.depths[depth].rows, probe.depths[depth].cloud].map((codes) =>
    codePoints(picture, pair, codes),
  );
  const [loss, relative] = [run.losses.loss, run.losses["loss over spread"]];
  return (
    <>
      <Chart
        title="The gaps move in the data"
        hint="Play to replay the fit. Each gap starts at its column's mean and is pulled towards its partners."
        span={6}
        height={230}
        {...axes}
        marks={matched(rowPoints(picture, pair, picture.trace.reverse[frame].state))}
      />
      <Chart
        title="The same rows after the map"
        hint="Two batches are paired here, on all coordinates at once, under the map as last learned."
        span={6}
        height={230}
        {...codeAxes(mapped)}
        marks={matched(mapped[frame])}
      />
      <Chart
        title="Through the blocks"
        hint={
          blocks > 0
            ? "The cloud took no part in training; it shows how the map bends space."
            : "With no map, rows are compared as they are."
        }
        span={loss ? 6 : 12}
        height={210}
        actions={
          blocks > 0 && (
            <SliderField
              label="Blocks passed"
              value={depth}
              text={String(depth)}
              min={0}
              max={blocks}
              step={1}
              onChange={setDepth}
            />
          )
        }
        {...codeAxes([rows, cloud])}
        marks={[
          { type: "dots", ...cloud, ink: "noise", opacity: 0.4, label: "Gaussian cloud" },
          ...knownAndFilled(rows, gappy),
        ]}
      />
      {loss && relative && (
        <Chart
          title="The cost of transport"
          hint="A map that only shrinks the rows lowers the cost, but not the cost over their spread."
          span={6}
          height={210}
          x={{ label: "Training step", whole: true }}
          y={{ label: "Mean cost of a pair", scale: loss.value.every((value) => value > 0) ? "log" : "linear" }}
          marks={[
            { type: "line", x: loss.step, y: loss.value, ink: "imputed", width: 2, label: "Cost" },
            { type: "line", x: relative.step, y: relative.value, ink: "series4", width: 2, label: "Over the spread" },
          ]}
        />
      )}
    </>
  );
}
