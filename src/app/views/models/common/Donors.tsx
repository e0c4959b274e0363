import { bin } from "d3";
import { type ReactElement, useState } from "react";
import { formatNumber } from "../../../../chart/format.ts";
import { extentOf } from "../../../../chart/layout.ts";
import type { Mark } from "../../../../chart/spec.ts";
import type { Donor, MiceProbe } from "../../../../models/tables/mice/probe.ts";
import { columnOf } from "../../../../table/dataset.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { featureLabel } from "../../../charts/data-axes.ts";
import { useStore } from "../../../state/store.ts";
import { Empty } from "../../../ui/Empty.tsx";
import { frameColumn } from "../../diffusion/frames.ts";
import type { ModelViewProps } from "../view.ts";

const MOST_LIT = 60;

/** The rows that one gap borrows from. */
export function Donors({ picture, feature }: ModelViewProps): ReactElement {
  const other = useStore((state) => state.otherFeature);
  const file = useStore((state) => state.file?.data) ?? picture.data;
  const [picked, setPicked] = useState(0);
  const { trace, data, width } = picture;
  const column = picture.columns[feature];
  const gaps = (trace?.probe as MiceProbe | undefined)?.gaps.filter(({ cell }) => cell % width === column?.index) ?? [];
  if (!trace || !column || gaps.length === 0) {
    return (
      <div className="card span-12">
        <Empty title="This column has no gap in the rows shown">Choose another column, or hide some values.</Empty>
      </div>
    );
  }
  const inUnits = (value: number): number => column.centre + column.scale * value;
  const beside = frameColumn(picture, trace.reverse[trace.reverse.length - 1].state, other);
  const [x, y] = [gaps.map(({ value }) => inUnits(value)), gaps.map(({ cell }) => beside[Math.floor(cell / width)])];
  const chosen = Math.min(picked, gaps.length - 1);
  const { donors } = gaps[chosen];
  const [seenX, seenY] = [columnOf(data, feature), columnOf(data, other)];
  const [fileX, fileY] = [columnOf(file, feature), columnOf(file, other)];
  const [across, up] = [extentOf([fileX], 0.04), extentOf([fileY], 0.04)];
  const onPick = (atX: number, atY: number): void => {
    const distances = x.map(
      (_, at) => Math.hypot((x[at] - atX) / (across[1] - across[0]), (y[at] - atY) / (up[1] - up[0])) || Infinity,
    );
    setPicked(distances.indexOf(Math.min(...distances)));
  };
  // A model fitted on another file has donors that are not rows of this one.
  const here = donors.filter(({ row, value }) => Math.abs(fileX[row] - inUnits(value)) <= 1e-6 * column.scale);
  const lit = here.slice(0, MOST_LIT).map(
    ({ row, weight }): Mark => ({
      type: "dots",
      x: [fileX[row]],
      y: [fileY[row]],
      ink: "series2",
      radius: 2 + 14 * Math.sqrt(weight),
      opacity: 0.55,
      label: "Donors, by weight",
    }),
  );
  const bins = bin<Donor, number>()
    .value(({ value }) => inUnits(value))
    .domain(across)
    .thresholds(30)(donors);
  const label = featureLabel(data.features[feature]);
  return (
    <>
      <Chart
        title="Donors of one gap"
        hint="Press a filled gap to light up the observed rows that it could have been copied from."
        height={280}
        x={{ label, domain: across }}
        y={{ label: featureLabel(data.features[other]), domain: up }}
        onPick={onPick}
        marks={[
          { type: "dots", x: seenX, y: seenY, ink: "observed", opacity: 0.25, label: "Observed" },
          ...lit,
          { type: "dots", x, y, ink: "imputed", opacity: 0.8, label: "Filled gaps" },
          { type: "dots", x: [x[chosen]], y: [y[chosen]], ink: "imputed", hollow: true, radius: 8 },
        ]}
      />
      <Chart
        title="What it could have been"
        hint={
          donors.length > 0
            ? `The values of its ${donors.length} donors, by weight. It was filled with ${formatNumber(x[chosen])}.`
            : "This gap was filled by a prediction, so it has no donors."
        }
        x={{ label, domain: across }}
        y={{ label: "Weight", percent: true }}
        marks={[
          {
            type: "bars",
            x: bins.map(({ x0 = 0, x1 = 0 }) => (x0 + x1) / 2),
            y: bins.map((held) => held.reduce((sum, { weight }) => sum + weight, 0)),
            width: (0.7 * (across[1] - across[0])) / bins.length,
            ink: "series2",
            label: "Donors",
          },
          { type: "rule", x: x[chosen], ink: "imputed", label: "Filled" },
        ]}
      />
    </>
  );
}
