import { type ReactElement, useState } from "react";
import { extentOf } from "../../../../chart/layout.ts";
import type { Mark } from "../../../../chart/spec.ts";
import { decode, SCORES } from "../../../../models/lacuna/copula/quantiles.ts";
import type { CopulaProbe, ProbedGap } from "../../../../models/lacuna/copula/types.ts";
import { gridColumn } from "../../../../numeric/grids.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { featureLabel } from "../../../charts/data-axes.ts";
import { frameIndexAt } from "../../../state/playback.ts";
import { Empty } from "../../../ui/Empty.tsx";
import { SelectField } from "../../../ui/fields.tsx";
import { StepChart } from "../../diffusion/StepChart.tsx";
import type { ModelViewProps } from "../view.ts";
import { bell, densityOf } from "./density.ts";

const FARTHEST_SCORE = 3;
const PLACES = 200;

function bendOf({ quantiles }: ProbedGap): number {
  return quantiles.reduce((sum, quantile, at) => sum + Math.abs(quantile - SCORES[at]), 0);
}

function hintOf(steps: number[]): string {
  if (steps.every((step) => step === 0)) return "No network has beaten the Gaussian so far, so the shape is its bell.";
  const kept = new Intl.ListFormat("en-GB").format(steps.map(String));
  return `Training bends the Gaussian's bell. This is the mean of ${steps.length} networks, kept at steps ${kept}.`;
}

/** `hint` is for a model whose shapes are not its networks' alone. */
export default function CopulaView({
  picture,
  step,
  feature: wanted,
  hint,
}: ModelViewProps & { hint?: string }): ReactElement | null {
  const [chosen, setChosen] = useState(-1);
  const { trace, data, columns, truth } = picture;
  if (!trace) return null;
  const { gaps, steps } = trace.probe as CopulaProbe;
  if (gaps.length === 0) return <Empty title="No number is missing here">Move to rows that have a gap.</Empty>;
  const width = data.features.length;
  const feature = gaps.some(({ cell }) => cell % width === wanted) ? wanted : gaps[0].cell % width;
  const offered = gaps.filter(({ cell }) => cell % width === feature);
  const gap =
    offered.find(({ cell }) => cell === chosen) ??
    offered.reduce((most, each) => (bendOf(each) > bendOf(most) ? each : most));

  const { centre, scale } = columns[feature] ?? { centre: 0, scale: 1 };
  const unit = scale * gap.spread;
  const valueAt = (deviations: number): number => centre + scale * gap.mean + unit * deviations;
  const decoded = (z: number): number => valueAt(decode(gap.quantiles, z));
  const scores = [-FARTHEST_SCORE, ...SCORES, FARTHEST_SCORE];
  const [low, high] = extentOf([scores, scores.map((z) => decode(gap.quantiles, z))], 0.04);
  const places = range(PLACES + 1).map((at) => low + ((high - low) * at) / PLACES);
  const [x, density] = [places.map(valueAt), densityOf(gap.quantiles, places).map((height) => height / unit)];
  const anchor = places.map((z) => bell(z) / unit);
  const top = 1.08 * Math.max(...density, ...anchor);
  const count = gap.scores.length / trace.reverse.length;
  const paths = range(count).map((draw) => gridColumn(gap.scores, count, draw));
  const now = paths.map((path) => path[frameIndexAt(trace.reverse, step)]);
  const label = featureLabel(data.features[feature]);
  const known = truth[gap.cell];
  const truthAt = (axis: "x" | "y"): Mark[] =>
    Number.isNaN(known) ? [] : [{ type: "rule", [axis]: known, ink: "truth", label: "Truth" }];
  const gaussian = { type: "line", ink: "baseline", dashed: true, label: "Gaussian" } as const;
  const draws = { type: "dots", ink: "imputed", radius: 4, hollow: true, label: "Draws", silent: true } as const;
  return (
    <>
      <Chart
        span={12}
        title={`One gap in ${data.features[feature].name}`}
        hint={hint ?? hintOf(steps)}
        actions={
          <SelectField
            label="Row in the window"
            value={gap.cell}
            options={offered.map(({ cell }) => ({
              value: cell,
              label: String(Math.floor(cell / width) + 1),
            }))}
            onChange={setChosen}
          />
        }
        x={{ label, domain: extentOf([x, [known]], 0.01) }}
        y={{ label: "Density", domain: [0, top] }}
        marks={[
          { type: "band", x, low: x.map(() => 0), high: density, ink: "imputed", opacity: 0.15 },
          { ...gaussian, x, y: anchor },
          { type: "line", x, y: density, ink: "imputed", width: 2, label: "Learned" },
          ...truthAt("x"),
          { ...draws, x: now.map(decoded), y: now.map(() => 0.04 * top) },
        ]}
      />
      <StepChart
        title="Out of the noise"
        hint="The Gaussian's estimate of each draw, decoded. The draws part as the noise falls to step 0."
        step={step}
        y={{ label }}
        marks={[
          ...truthAt("y"),
          ...paths.map(
            (path): Mark => ({
              type: "line",
              x: trace.reverse.map((frame) => frame.step).reverse(),
              y: path.map(decoded).reverse(),
              ink: "imputed",
              opacity: 0.6,
              label: "Draws",
              silent: true,
            }),
          ),
        ]}
      />
      <Chart
        title="Through the decoder"
        hint="Each draw is read off this curve. Where it is flat, values pile up; where it is steep, they are rare."
        x={{ label: "The Gaussian's draw, in deviations" }}
        y={{ label }}
        marks={[
          { ...gaussian, x: scores, y: scores.map(valueAt) },
          { type: "line", x: scores, y: scores.map(decoded), ink: "imputed", width: 2, label: "Learned" },
          { ...draws, x: now, y: now.map(decoded) },
        ]}
      />
    </>
  );
}
