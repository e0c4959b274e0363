/** What the Audit view asks of a finished run beyond its audit. */
import { mean, range } from "../../numeric/summary.ts";
import { thin } from "../../numeric/thin.ts";
import { columnOf, type Dataset, type Group } from "../../table/dataset.ts";
import { completed, drawsAt, positionOf } from "../../table/draws.ts";
import { rowLabel } from "../../table/row-label.ts";
import { takeRows } from "../../table/windows.ts";
import type { FinishedRun } from "../results/record.ts";
import { scoredAnswer } from "../run/assess.ts";
import { userFrames } from "../run/frames.ts";
import { traceFit } from "../run/trace.ts";
import type { HistoryEntry } from "./history-entry.ts";

export interface Points {
  x: number[];
  y: number[];
}

export interface Scatter {
  observed: Points;
  /** The rows in which either column was drawn: the first draw, and their truth where it is known. */
  drawn: Points;
  truth: Points;
}

export interface CellStory {
  cell: number;
  label: string;
  draws: number[];
  truth: number | null;
  /** Per fresh draw, its value at each of `steps`, from the first state to the last. Empty if the model has no steps. */
  steps: number[];
  paths: number[][];
  diffusion: boolean;
}

const MOST_POINTS = 800;
const STORY_DRAWS = 12;

export function scatterOf({ outcome, trial, truth }: FinishedRun, across: number, up: number): Scatter {
  const { data, draws } = scoredAnswer(outcome);
  const width = data.features.length;
  const pointsOf = (values: Dataset["values"], rows: number[]): Points => {
    const whole = thin(
      rows.filter((row) => !Number.isNaN(values[row * width + across] + values[row * width + up])),
      MOST_POINTS,
    );
    return { x: whole.map((row) => values[row * width + across]), y: whole.map((row) => values[row * width + up]) };
  };
  const drawn = range(data.rows).filter((row) =>
    [across, up].some((feature) => positionOf(draws.cells, row * width + feature) >= 0),
  );
  return {
    observed: pointsOf(trial.training.values, range(trial.training.rows)),
    drawn: pointsOf(completed(data, draws, 0), drawn),
    truth: truth ? pointsOf(truth.values, drawn) : { x: [], y: [] },
  };
}

/** Null for a cell that was not drawn. */
export async function storyOf({ outcome, truth }: FinishedRun, cell: number): Promise<CellStory | null> {
  const { data, draws } = scoredAnswer(outcome);
  const position = positionOf(draws.cells, cell);
  if (position < 0) return null;
  const [row, feature] = [Math.floor(cell / data.features.length), cell % data.features.length];
  const known = truth?.values[cell] ?? Number.NaN;
  const story = {
    cell,
    label: rowLabel(data, row),
    draws: [...drawsAt(draws, position)],
    truth: Number.isNaN(known) ? null : known,
  };
  const traced = await traceFit(outcome.fit.trained, data, { row, draws: STORY_DRAWS, seed: outcome.experiment.seed });
  const frames = traced && userFrames(traced);
  const column = frames?.columns[feature];
  if (!traced || !frames || !column) return { ...story, steps: [], paths: [], diffusion: false };
  const { reverse, betas } = frames.trace;
  const width = traced.codec.features.length;
  const size = traced.data.rows * width;
  const at = (row - traced.rows.start) * width + column.index;
  const paths = range(reverse[0].state.length / size).map((draw) =>
    reverse.map(({ state }) => column.centre + column.scale * state[draw * size + at]),
  );
  return { ...story, steps: reverse.map(({ step }) => step), paths, diffusion: betas !== null };
}

/** The model's probe of these rows if some of their cells, counted from the first of them, were gaps too. */
export async function probeWithout(
  { trained, trial, setup }: HistoryEntry,
  rows: Group,
  cells: number[],
): Promise<unknown> {
  const data = takeRows(trial.main.data, [rows]);
  for (const cell of cells) data.values[cell] = Number.NaN;
  return trained && (await traceFit(trained, data, { row: 0, draws: 1, seed: setup.experiment.seed }))?.trace.probe;
}

/** The mean of a column whose hidden cells were filled too, over all draws. */
export function filledMean({ outcome: { main } }: FinishedRun, feature: number): number {
  const tableOf = (draw: number): Dataset => ({ ...main.data, values: completed(main.data, main.draws, draw) });
  return mean(range(main.draws.count).map((draw) => mean(columnOf(tableOf(draw), feature))));
}
