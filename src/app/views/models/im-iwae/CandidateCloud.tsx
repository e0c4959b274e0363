import { type ReactElement, useState } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import type { Picture } from "../../../../engine/lab/picture.ts";
import {
  doublings,
  effectiveSize,
  normalisedWeights,
  weightedMean,
} from "../../../../models/common/importance/weights.ts";
import type { ImIwaeProbe } from "../../../../models/tables/im-iwae/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { SelectField, SwitchField } from "../../../ui/fields.tsx";
import { usePair } from "../../diffusion/use-pair.ts";

interface Props {
  picture: Picture;
  examples: ImIwaeProbe["examples"];
  /** Doublings of the pool still to go. */
  step: number;
}

const WIDEST = 9;

/** One row's candidates on the two chosen columns, weighed with and without its pattern of gaps. */
export function CandidateCloud({ picture, examples, step }: Props): ReactElement {
  const [chosen, setChosen] = useState(-1);
  const [counted, setCounted] = useState(true);
  const { pair, x: across, y: up } = usePair(picture);
  const { data, truth, columns, width } = picture;
  const cellsOf = (row: number): number[] => pair.map((feature) => row * data.features.length + feature);
  const gappy = examples.filter(({ row }) => cellsOf(row).some((cell) => Number.isNaN(data.values[cell])));
  const offered = gappy.length > 0 ? gappy : examples;
  const { row, drawn, evidence, gaps } = offered.find((example) => example.row === chosen) ?? offered[0];
  const pool = range(doublings(gaps.length).at(-1 - step) ?? 1);
  const [x, y] = pair.map((feature) => {
    const { index, centre, scale } = columns[feature] ?? { index: 0, centre: Number.NaN, scale: 0 };
    return pool.map((candidate) => centre + scale * drawn[candidate * width + index]);
  });
  const [without, withGaps] = [0, 1].map((share) =>
    normalisedWeights(pool.map((at) => evidence[at] + share * gaps[at])),
  );
  const weights = counted ? withGaps : without;
  const heaviest = Math.max(...without, ...withGaps);
  const dots = pool.map(
    (at): Mark => ({
      type: "dots",
      x: [x[at]],
      y: [y[at]],
      radius: Math.max(WIDEST * Math.sqrt(weights[at] / heaviest), 0.8),
      ink: "imputed",
      opacity: 0.4,
      label: "Candidate",
      silent: true,
    }),
  );
  const centre = (by: Float64Array): { x: number[]; y: number[] } => ({
    x: [weightedMean(by, (at) => x[at])],
    y: [weightedMean(by, (at) => y[at])],
  });
  const rules = cellsOf(row).flatMap((cell, axis): Mark[] => {
    const seen = !Number.isNaN(data.values[cell]);
    const value = seen ? data.values[cell] : truth[cell];
    const style = seen
      ? ({ ink: "observed", label: "Observed" } as const)
      : ({ ink: "truth", label: "Hidden truth" } as const);
    return Number.isNaN(value) ? [] : [{ type: "rule", [axis === 0 ? "x" : "y"]: value, dashed: true, ...style }];
  });
  return (
    <Chart
      title={`${pool.length} ${pool.length === 1 ? "candidate" : "candidates"} for one row`}
      hint={`A dot's area is its weight; together they are worth ${effectiveSize(weights).toFixed(1)} of equal weight. The mean moves once the pattern of gaps counts as evidence.`}
      span={12}
      height={200}
      actions={
        <>
          <SelectField
            label="Row"
            value={row}
            options={offered.map(({ row }) => ({ value: row, label: String(picture.rows.start + row + 1) }))}
            onChange={setChosen}
          />
          <SwitchField label="Count the gaps" value={counted} onChange={setCounted} />
        </>
      }
      x={{ label: across.label }}
      y={{ label: up.label }}
      marks={[
        ...dots,
        ...rules,
        { type: "dots", ...centre(without), ink: "baseline", radius: 6, hollow: true, label: "Mean, by values alone" },
        ...(counted
          ? [{ type: "dots", ...centre(withGaps), ink: "series3", radius: 6, label: "Mean, with the gaps" } as const]
          : []),
      ]}
    />
  );
}
