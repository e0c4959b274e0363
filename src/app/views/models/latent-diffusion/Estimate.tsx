import type { ReactElement } from "react";
import { Chart } from "../../../charts/Chart.tsx";
import { framePixels } from "../../diffusion/frames.ts";
import { estimatorsOf, followedRow, numberColumns, type Reading } from "./reading.ts";

export function Estimate(props: Reading): ReactElement {
  const { picture, at } = props;
  const { data, truth } = picture;
  const row = followedRow(picture);
  const columns = numberColumns(props);
  const dots = (
    valueIn: (feature: number) => number,
    shift = 0,
  ): { type: "dots"; x: number[]; y: number[]; radius: number } => ({
    type: "dots",
    x: columns.map((_, place) => place + shift),
    y: columns.map(({ feature, centre, spread }) => (valueIn(feature) - centre) / spread),
    radius: 3.5,
  });
  return (
    <Chart
      title="Its estimate closes in"
      hint="The clean row that each model expects at this step. Nothing is pasted in: guidance alone draws it to the known cells."
      height={230}
      x={{ names: columns.map(({ feature }) => data.features[feature].name), domain: [-0.5, columns.length - 0.5] }}
      y={{ label: "Deviations from the mean", domain: [-3.5, 3.5] }}
      marks={[
        { ...dots((feature) => data.values[row * data.features.length + feature]), ink: "observed", label: "Observed" },
        {
          ...dots((feature) => truth[row * data.features.length + feature]),
          ink: "truth",
          hollow: true,
          label: "Hidden truth",
        },
        ...estimatorsOf(props)
          .slice(0, props.probe.rival ? 2 : 1)
          .map(({ frames, ink, label }, index) => ({
            ...dots((feature) => framePixels(picture, frames[at])(row, feature), index === 0 ? -0.15 : 0.15),
            ink,
            label,
          })),
      ]}
    />
  );
}
