import type { ReactElement } from "react";
import type { Axis, Ink, Mark, Numbers } from "../../../chart/spec.ts";
import { range } from "../../../numeric/summary.ts";
import { Chart } from "../../charts/Chart.tsx";
import type { FigureProps } from "../../charts/Figure.tsx";
import { pathThrough } from "./marks.ts";

type Dots = Extract<Mark, { type: "dots" }>;
export type CloudAxis = Axis & { domain: [number, number] };

const POINTS = 48;
/** The share of the plot that a marginal's peak takes. */
const DEPTH = 0.14;

/** A kernel density over the domain, with its peak at 1. */
function densityOf(values: Numbers, [low, high]: [number, number]): { at: number[]; height: number[] } {
  const at = range(POINTS).map((point) => low + ((high - low) * point) / (POINTS - 1));
  const seen = Array.from(values).filter(Number.isFinite);
  const heights = at.map((place) =>
    seen.reduce((sum, value) => sum + Math.exp(-0.5 * ((30 * (value - place)) / (high - low)) ** 2), 0),
  );
  const peak = Math.max(...heights) || 1;
  return { at, height: heights.map((height) => height / peak) };
}

function marginals(dots: Dots, x: CloudAxis, y: CloudAxis, ink: Ink): Mark[] {
  const rise = ([low, high]: [number, number], height: number[]): number[] =>
    height.map((share) => low + DEPTH * share * (high - low));
  const [across, up] = [densityOf(dots.x, x.domain), densityOf(dots.y, y.domain)];
  const outline = (xs: number[], ys: number[]): Mark => ({
    ...pathThrough(xs, ys),
    ink,
    width: 1.3,
    opacity: 0.8,
  });
  return [outline(across.at, rise(y.domain, across.height)), outline(rise(x.domain, up.height), up.at)];
}

/** Rows as dots on two columns, with each layer's marginal densities along the two edges. */
export function Cloud({
  layers,
  extra = [],
  x,
  y,
  ...figure
}: FigureProps & { layers: Dots[]; extra?: Mark[]; x: CloudAxis; y: CloudAxis }): ReactElement {
  const marks = [...layers.flatMap((dots) => marginals(dots, x, y, dots.ink)), ...layers, ...extra];
  return <Chart {...figure} x={x} y={y} marks={marks} height={230} />;
}
