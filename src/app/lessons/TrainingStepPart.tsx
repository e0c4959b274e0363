import type { ReactElement } from "react";
import { formatNumber, formatPercent, formatScore } from "../../chart/format.ts";
import type { Ink, Mark } from "../../chart/spec.ts";
import type { SlowStep } from "../../models/series/csdi/slow-step.ts";
import { range } from "../../numeric/summary.ts";
import { Chart } from "../charts/Chart.tsx";
import { spansOf } from "../charts/data-axes.ts";
import { Heatmap } from "../charts/Heatmap.tsx";
import { WEIGHTS_ACROSS } from "./scenery.ts";

/** One of the six pictures of a training step, counted from 1. */
export function TrainingStepPart({ taken, part }: { taken: SlowStep; part: number }): ReactElement {
  const { clean, visible, level, before, after, moves, earlier } = taken;
  const x = Float64Array.from(clean, (_, row) => row + 1);
  const where = (shown: number, values: Float32Array): Float32Array =>
    values.map((value, row) => (visible[row] === shown ? value : Number.NaN));
  const line = (y: Float32Array, ink: Ink, label: string, dashed = false): Mark => ({
    type: "line",
    x,
    y,
    ink,
    label,
    dashed,
    width: 2,
  });
  const gaps: Mark = { type: "spans", ...spansOf(x, (row) => visible[row] === 0), ink: "guide" };
  const seen = line(where(1, clean), "observed", "Visible");
  const truth = line(where(0, clean), "truth", "Hidden truth");
  const added = line(where(0, taken.noise), "noise", "Noise added");
  const guessed = line(where(0, before.guess), "imputed", "Guess");
  const misses: Mark = {
    type: "segments",
    x,
    y: where(0, before.guess),
    toX: x,
    toY: where(0, taken.noise),
    ink: "warning",
    width: 1,
    label: "Error",
  };
  const axes = {
    x: { label: "Row of the window", whole: true },
    y: { label: "Deviations", domain: [-3, 3] as [number, number] },
  } as const;
  const padded = Float32Array.from(
    range(Math.ceil(moves.length / WEIGHTS_ACROSS) * WEIGHTS_ACROSS),
    (index) => moves[index],
  );
  const reach = moves.reduce((most, move) => Math.max(most, Math.abs(move)), 0);
  const figures = [
    <Chart
      key={1}
      title="1. Take a window, and hide some"
      hint="The file makes its own exercises."
      marks={[gaps, seen, truth]}
      {...axes}
    />,
    <Chart
      key={2}
      title="2. Noise the hidden part"
      hint={`At step ${level.step} of ${level.steps}, with ${formatPercent(level.signal)} of the signal left.`}
      marks={[gaps, seen, { ...truth, opacity: 0.4 }, line(where(0, taken.noisy), "noise", "Noised")]}
      {...axes}
    />,
    <Chart
      key={3}
      title="3. Guess the noise"
      hint={`The mean squared error, or loss, is ${formatScore(before.loss)}.`}
      marks={[gaps, misses, added, guessed]}
      {...axes}
    />,
    <Heatmap
      key={4}
      title="4. Move the weights"
      hint={`Each of the ${formatNumber(moves.length)} weights moves the way that lowers the loss. A blank one stays.`}
      values={padded}
      columns={WEIGHTS_ACROSS}
      x={{ hidden: true }}
      y={{ hidden: true, label: "Weights, from the input down to the output" }}
      label="Move"
      format={(move) => move.toFixed(4)}
      domain={[-reach, reach]}
      inks={["series2", "series1"]}
    />,
    <Chart
      key={5}
      title="5. Guess again"
      hint={`The loss is now ${formatScore(after.loss)}.`}
      marks={[
        gaps,
        added,
        line(where(0, before.guess), "guide", "Before", true),
        line(where(0, after.guess), "imputed", "Guess"),
      ]}
      {...axes}
    />,
    <Chart
      key={6}
      title="The steps before this one"
      hint="Each had other windows, other gaps and other noise."
      x={{ label: "Training step", whole: true }}
      y={{ label: "Loss" }}
      marks={[{ type: "line", x: range(earlier.length), y: earlier, ink: "series1", width: 1, label: "Loss" }]}
    />,
  ];
  return figures[part - 1];
}
