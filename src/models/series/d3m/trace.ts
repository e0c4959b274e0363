import type * as tf from "@tensorflow/tfjs";
import { gridColumn } from "../../../numeric/grids.ts";
import { normals, type Random } from "../../../numeric/random.ts";
import { quantileOfSorted, range, sorted } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { readAll } from "../../../tensor/index.ts";
import { resultOf } from "../../apply.ts";
import { windowProbe } from "../../common/conditional/trace.ts";
import { cutTimedWindows, type TimedWindows } from "../../common/conditional/windows.ts";
import { windowFrom } from "../../common/windows/traced.ts";
import type { Frame, Trace, TraceRequest } from "../../contract.ts";
import type { D3mProbe, D3mStepProbe, Replay } from "./probe.ts";
import { betasAt, evenTimes, processOf, timesOf } from "./process.ts";
import type { Descent } from "./sampler.ts";
import type { D3mTask } from "./task.ts";
import type { D3mSettings } from "./types.ts";

export interface OpenD3m {
  task: D3mTask;
  settings: D3mSettings;
  window: number;
}

const REPLAYS = [1, 2, 5, 10, 50];
/** Beyond this many cells over all draws, the longest replay is left out. */
const MOST_CELLS_IN_FULL = 4096;
/** A forecast takes every step for every row, so only its first rows are replayed. */
const REPLAYED_ROWS = 6;

type Grids = Record<string, Float32Array>;

/** The window that filling would cut, and how its grids map to the rows asked for, since a short history is padded. */
class Shown {
  readonly window: TimedWindows;
  readonly firstRow: number;
  private readonly skipped: number;

  constructor(
    private readonly data: Dataset,
    private readonly history: number,
    readonly horizon: number,
  ) {
    this.window = this.cut(horizon);
    this.firstRow = horizon > 0 ? data.rows - horizon : 0;
    this.skipped = this.window.values.length - data.values.length;
  }

  cut(ahead: number): TimedWindows {
    const { data, history, horizon } = this;
    const [start, rows] = horizon > 0 ? [data.rows - horizon - history, history + ahead] : [0, data.rows];
    return cutTimedWindows(data, [windowFrom(data, start)], rows);
  }

  /** The rows asked for, of each draw in a grid. */
  crop(grid: Float32Array): Float32Array {
    const [size, kept] = [this.window.values.length, this.data.values.length];
    return new Float32Array((grid.length / size) * kept).map(
      (_, at) => grid[Math.floor(at / kept) * size + this.skipped + (at % kept)],
    );
  }
}

/** Draws once, and keeps each step's tensors for all rows, and what the network showed. Both are indexed by the step left. */
async function record(
  task: D3mTask,
  window: TimedWindows,
  draws: number,
  { times, random }: Descent,
): Promise<{ drawn: Float32Array; grids: Grids[]; parts: Grids[] }> {
  const size = window.values.length;
  const [grids, parts] = range(2).map(() => times.map((): Grids => ({})));
  const look: Descent["look"] = async (step, row, taken, seen) => {
    for (const [name, values] of Object.entries(await readAll(() => taken as Record<string, tf.Tensor>))) {
      grids[step][name] ??= new Float32Array(draws * size);
      const each = values.length / draws;
      for (const draw of range(draws))
        grids[step][name].set(values.subarray(draw * each, (draw + 1) * each), draw * size + row * window.shape[2]);
    }
    parts[step] = await readAll(() => seen);
  };
  return { drawn: await resultOf(task.draw(window, draws, { times, random, look })), grids, parts };
}

async function replay(task: D3mTask, shown: Shown, draws: number, random: Random): Promise<Replay[]> {
  const window = shown.cut(Math.min(shown.horizon, REPLAYED_ROWS));
  const size = window.values.length;
  const replays: Replay[] = [];
  for (const steps of size * draws > MOST_CELLS_IN_FULL ? REPLAYS.slice(0, -1) : REPLAYS) {
    const drawn = await resultOf(task.draw(window, draws, { times: evenTimes(steps), random: random.fork("replay") }));
    const ascending = range(size).map((cell) => sorted(gridColumn(drawn, size, cell)));
    const [low, median, high] = [0.05, 0.5, 0.95].map((level) =>
      shown.crop(
        shown.window.values.map((_, cell) => (cell < size ? quantileOfSorted(ascending[cell], level) : Number.NaN)),
      ),
    );
    replays.push({ steps, low, median, high });
  }
  return replays;
}

export async function traceD3m(
  { task, settings, window: history }: OpenD3m,
  request: TraceRequest,
  random: Random,
): Promise<Trace> {
  const { data, draws, horizon, betas } = request;
  const process = processOf(settings);
  const times = betas ? timesOf(process, betas) : evenTimes(settings.sampleSteps);
  const shown = new Shown(data, history, horizon);
  const { window, firstRow } = shown;
  const size = window.values.length;
  const { drawn, grids, parts } = await record(task, window, draws, { times, random });

  const { base, scale } = task.units(window, drawn);
  const still = (cell: number): boolean =>
    horizon > 0 ? cell < history * data.features.length : window.observed[cell] > 0;
  const inZScores = (grid: Float32Array): Float32Array =>
    shown.crop(grid.map((value, at) => (still(at % size) ? window.values[at % size] : base[at] + scale[at] * value)));
  const left = range(times.length).slice(1).reverse();
  const frameOf = (step: number, state: Float32Array, clean: Float32Array): Frame => ({
    step,
    state: inZScores(state),
    clean: inZScores(clean),
  });
  const reverse = [
    frameOf(left[0], grids[left[0]].left, grids[left[0]].clean),
    ...left.map((step) => frameOf(step - 1, grids[step].state, grids[step].clean)),
  ];
  // A gap has no true value to dissolve, so the first draw stands in.
  const noise = normals(size, random.fork("forward"));
  const forward = times.map((t) =>
    inZScores(noise.map((e, cell) => process.signal(t) * grids[1].state[cell] + process.spread(t) * e)),
  );

  const first = (grid: Float32Array): Float32Array => grid.slice(0, grid.length / draws);
  const steps = left.map((step): D3mStepProbe => {
    const of = (name: string): Float32Array => shown.crop(first(grids[step][name]));
    const { time } = parts[step];
    return {
      step,
      left: of("left"),
      drain: grids[step].drain ? of("drain") : null,
      noise: of("noise"),
      clean: of("clean"),
      mean: of("mean"),
      time: time ? first(time) : null,
    };
  });
  const probe: D3mProbe = {
    ...windowProbe(data, shown.crop(window.observed)),
    paths: { process: settings.process, drain: settings.drain, injection: settings.injection },
    times,
    firstRow,
    steps,
    average: parts[1].average,
    channels: settings.width,
    chunk: Math.min(settings.chunk, data.rows),
    replays: await replay(task, shown, draws, random),
  };
  return { betas: betas ?? betasAt(process, times), forward, reverse, firstNoisedRow: firstRow, probe };
}
