import * as tf from "@tensorflow/tfjs";
import { alphaBars, nearestStep } from "../../../diffusion/schedule.ts";
import { recordReversal } from "../../../diffusion/tensor-space.ts";
import { forwardFrames } from "../../../diffusion/trace.ts";
import { eachSeries } from "../../../numeric/grids.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { cutWindows, type WindowBatch } from "../../../table/windows.ts";
import { read, readAll } from "../../../tensor/index.ts";
import { intoScale } from "../../common/windows/scale.ts";
import { windowFrom } from "../../common/windows/traced.ts";
import type { Frame, Trace, TraceRequest } from "../../contract.ts";
import { misfitGradient } from "./guidance.ts";
import type { DiffusionTsProbe, PartsProbe } from "./probe.ts";
import { guide, type OpenDiffusionTs } from "./reversal.ts";
import { ownScales, scaled } from "./scaling.ts";
import type { DiffusionTsSettings } from "./types.ts";

const MOST_LEVELS = 50;

/** The first draw's states that the frames' estimates were made from, as one batch, with their steps. */
function batchOf(open: OpenDiffusionTs, frames: Frame[], betas: number[]): [states: tf.Tensor, steps: number[]] {
  const { rows, features } = open;
  const sources = frames.map((_, at) => frames[Math.max(at - 1, 0)]);
  const [trainedBars, bars] = [open.betas, betas].map(alphaBars);
  return [
    tf.stack(sources.map(({ state }) => tf.tensor(state.slice(0, rows * features), [rows, features]))),
    sources.map(({ step }) => nearestStep(trainedBars, bars[step])),
  ];
}

/** The way that guidance would move the state behind each frame's estimate. */
async function pushesOf(
  open: OpenDiffusionTs,
  frames: Frame[],
  pins: WindowBatch,
  betas: number[],
): Promise<Float32Array[]> {
  const all = await read(() => {
    const [states, steps] = batchOf(open, frames, betas);
    const [values, mask] = [pins.values, pins.observed].map((grid) => tf.tensor(grid, [1, open.rows, open.features]));
    return misfitGradient((state) => open.network(state, steps).clean, states, { values, mask }).neg();
  });
  return eachSeries(all, all.length / frames.length);
}

/** The network's reading of the state that each frame's estimate was made from. */
async function partsOf(open: OpenDiffusionTs, frames: Frame[], betas: number[]): Promise<PartsProbe[]> {
  const all = await readAll((): Record<string, tf.Tensor> => {
    const [state, steps] = batchOf(open, frames, betas);
    const { trend, season, remainder, picked } = open.network(state, steps);
    return { state, trend, season, remainder, ...(picked.length > 0 && { picked: tf.concat(picked, 1).mean(1) }) };
  });
  const [state, trend, season, remainder, picked] = ["state", "trend", "season", "remainder", "picked"].map((name) =>
    all[name] ? eachSeries(all[name], all[name].length / frames.length) : [],
  );
  return frames.map(({ step }, at) => ({
    step,
    state: state[at],
    trend: trend[at],
    season: season[at],
    remainder: remainder[at],
    picked: picked[at] ?? null,
  }));
}

export async function traceDiffusionTs(
  open: OpenDiffusionTs,
  { data, draws, horizon, betas = open.betas }: TraceRequest,
  random: Random,
): Promise<Trace> {
  const { rows, features, scaling } = open;
  const size = rows * features;
  const record = (known: WindowBatch, count: number, changes?: Partial<DiffusionTsSettings>): Promise<Frame[]> => {
    const { reversal, dispose } = guide({ ...open, settings: { ...open.settings, ...changes } }, known, count);
    const steps = Math.min(reversal.steps ?? MOST_LEVELS, MOST_LEVELS);
    return recordReversal({ ...reversal, betas, steps }, random.fork("reverse")).finally(dispose);
  };
  // A series shorter than the window is padded, and the padding is cut from all that is shown.
  const start = horizon > 0 ? data.rows - rows : 0;
  const shown = (grid: Float32Array, draw = 0): Float32Array =>
    grid.slice(draw * size - start * features).slice(0, data.values.length);
  const everyDraw = (grid: Float32Array): Float32Array =>
    Float32Array.from(range(draws).flatMap((draw) => [...shown(grid, draw)]));

  const cut = cutWindows(scaled(data, scaling), [windowFrom(data, start)], rows);
  const own = ownScales(open, cut, horizon, random.fork("scale"));
  const window = { ...cut, values: intoScale(cut.values, own, features) };
  const frames = await record(window, draws);
  const final = frames[frames.length - 1].state;
  const pins = window.observed.includes(1)
    ? window
    : {
        values: final.slice(-size),
        observed: window.observed.map((_, cell) => +(cell < Math.ceil(rows / 3) * features)),
      };
  const guided = pins === window ? frames : await record(pins, 1);
  const replaced = await record(pins, 1, { guidance: 0 });
  const pushes = await pushesOf(open, guided, pins, betas);
  const parts = await partsOf(open, frames, betas);
  const probe: DiffusionTsProbe = {
    parts: parts.map((part) => ({
      ...part,
      state: shown(part.state),
      trend: shown(part.trend),
      season: shown(part.season),
      remainder: shown(part.remainder),
    })),
    pinned: shown(pins.values.map((value, cell) => (pins.observed[cell] ? value : Number.NaN))),
    comparison: guided.map(({ step, clean }, at) => ({
      step,
      replaced: shown(replaced[at].clean),
      guided: shown(clean),
      push: shown(pushes[at]),
    })),
  };
  return {
    betas,
    forward: forwardFrames(shown(final), betas, random.fork("forward")),
    reverse: frames.map(({ step, state, clean }) => ({ step, state: everyDraw(state), clean: everyDraw(clean) })),
    rescale: {
      offset: scaling.offset.map((offset, at) => offset + scaling.scale[at] * own.offset[at]),
      scale: scaling.scale.map((scale, at) => scale * own.scale[at]),
    },
    probe,
  };
}
