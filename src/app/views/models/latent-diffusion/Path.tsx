import type { ReactElement } from "react";
import type { Ink, Mark } from "../../../../chart/spec.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { pathThrough } from "../../diffusion/marks.ts";
import { planeAxes, planePoints } from "../../diffusion/plane.ts";
import { followedRow, type Reading } from "./reading.ts";

/** An arrow shows the move that its force would make at this variance. */
const ARROW = 0.4;

export function Path({ picture, probe: { codes, moves }, at }: Reading): ReactElement {
  const row = followedRow(picture);
  const [x, y] = [0, 1].map((axis) => moves.slice(0, at + 1).map(({ position }) => position[2 * row + axis]));
  const arrow = (force: Float32Array, ink: Ink, label: string): Mark => ({
    type: "segments",
    x: [x[at]],
    y: [y[at]],
    toX: [x[at] + ARROW * force[2 * row]],
    toY: [y[at] + ARROW * force[2 * row + 1]],
    width: 2.5,
    ink,
    label,
  });
  return (
    <Chart
      title={`The path of row ${picture.rows.start + row + 1}`}
      hint="The score pulls towards likely rows, guidance towards this row's known cells. This plane shows only part of each."
      height={230}
      {...planeAxes([codes, moves[0].position])}
      marks={[
        { type: "dots", ...planePoints(codes), ink: "guide", opacity: 0.4, label: "Rows", silent: true },
        { ...pathThrough(x, y), ink: "imputed", opacity: 0.6, label: "Path" },
        arrow(moves[at].score, "noise", "Score"),
        arrow(moves[at].guidance, "series2", "Guidance"),
        { type: "dots", x: [x[at]], y: [y[at]], ink: "imputed", radius: 4.5 },
      ]}
    />
  );
}
