/** Drawing: start from the anchor's own noise at a = pi/2, and follow the network's velocity down to a = 0. */
import * as tf from "@tensorflow/tfjs";
import { alphaBars } from "../../../diffusion/schedule.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { type Dataset, gapsOf } from "../../../table/dataset.ts";
import { positionOf } from "../../../table/draws.ts";
import type { Window } from "../../../table/windows.ts";
import { read } from "../../../tensor/index.ts";
import { resultOf } from "../../apply.ts";
import { within } from "../../common/progress.ts";
import { windowFrom } from "../../common/windows/traced.ts";
import type { Frame, Goal, Trace, TraceRequest } from "../../contract.ts";
import { type Anchor, anchorNoise, anchorOf } from "../gaussian/anchor.ts";
import type { OpenBlock } from "../gaussian/fill.ts";
import { eachCell, type Velocity, writeContext } from "./network.ts";
import type { AnchoredProbe } from "./probe.ts";

export interface Flow {
  blocks: OpenBlock[];
  velocity: Velocity;
  /** Euler steps. */
  steps: number;
}

/** Windows about to be drawn, and their noise, which is [windows, draws, length, features]. */
interface Start {
  anchor: Anchor;
  windows: Window[];
  length: number;
  features: number;
  draws: number;
  noise: Float32Array;
}

const BATCH_ROWS = 4096;

/** The noise is one joint draw for the whole file, so neighbouring windows agree where they meet. */
async function* startOf(
  { blocks }: Flow,
  goal: Goal,
  data: Dataset,
  windows: Window[],
  length: number,
  draws: number,
  random: Random,
): AsyncGenerator<number, Start> {
  const features = data.features.length;
  const anchor = yield* within(0, 0.5, anchorOf(blocks, data));
  const drawn = yield* within(
    0.5,
    1,
    anchorNoise(blocks, anchor, { ...goal, data, cells: gapsOf(data), draws }, random),
  );
  const size = length * features;
  const noise = new Float32Array(windows.length * draws * size);
  eachCell(windows, length, features, (cell, at, index) => {
    const position = positionOf(drawn.cells, cell);
    if (position < 0) return;
    for (let draw = 0; draw < draws; draw++)
      noise[(index * draws + draw) * size + (at % size)] = drawn.values[position * draws + draw];
  });
  return { anchor, windows, length, features, draws, noise };
}

/** The paths `from` to `to` - 1 of the start, counted over windows and then draws. */
class Paths {
  state: Float32Array;
  private readonly context: Float32Array;
  private readonly shape: number[];

  constructor(
    private readonly velocity: Velocity,
    { anchor, windows, length, features, draws, noise }: Start,
    from: number,
    to: number,
  ) {
    this.state = noise.slice(from * length * features, to * length * features);
    this.context = new Float32Array(3 * this.state.length);
    this.shape = [to - from, length, features];
    const own = range(to - from).map((path) => windows[Math.floor((from + path) / draws)]);
    eachCell(own, length, features, (cell, at) => writeContext(this.context, at, features, anchor, cell));
  }

  /** The network's output at the gaps, and 0 elsewhere. */
  velocityAt(angle: number): Promise<Float32Array> {
    const [count, length, features] = this.shape;
    return read(() => {
      const context = tf.tensor(this.context, [count, length, 3 * features]);
      const angles = tf.tensor([Math.cos(angle), Math.sin(angle)], [1, 1, 2]).tile([count, 1, 1]);
      return this.velocity(tf.tensor(this.state, this.shape), context, angles).mul(context.slice([0, 0, 2 * features]));
    });
  }

  move(velocity: Float32Array, turn: number): void {
    for (let at = 0; at < velocity.length; at++) this.state[at] += turn * velocity[at];
  }

  /** b + s x */
  values(standard = this.state): Float32Array {
    const features = this.shape[2];
    return standard.map((x, at) => {
      const from = 3 * at - 2 * (at % features);
      return this.context[from] + this.context[from + features] * x;
    });
  }
}

/** From 0 (clean) to pi/2. */
function evenAngles(steps: number): number[] {
  return range(steps + 1).map((step) => (step * Math.PI) / (2 * steps));
}

export async function* drawWindows(
  flow: Flow,
  goal: Goal,
  data: Dataset,
  windows: Window[],
  length: number,
  draws: number,
  random: Random,
): AsyncGenerator<number, Float32Array> {
  const start = yield* within(0, 0.1, startOf(flow, goal, data, windows, length, draws, random));
  const [angles, total, batch] = [evenAngles(flow.steps), windows.length * draws, Math.ceil(BATCH_ROWS / length)];
  for (let from = 0; from < total; from += batch) {
    const paths = new Paths(flow.velocity, start, from, Math.min(from + batch, total));
    for (let step = flow.steps; step > 0; step--)
      paths.move(await paths.velocityAt(angles[step]), angles[step - 1] - angles[step]);
    start.noise.set(paths.values(), from * length * start.features);
    yield 0.1 + 0.9 * Math.min(1, (from + batch) / total);
  }
  return start.noise;
}

/** Only the gaps are noised, and towards the Gaussian's answer, not towards white noise. */
export async function traceFlow(flow: Flow, request: TraceRequest, random: Random): Promise<Trace> {
  const { data, draws } = request;
  const angles = request.betas
    ? alphaBars(request.betas).map((bar) => Math.acos(Math.sqrt(bar)))
    : evenAngles(flow.steps);
  const whole = [windowFrom(data)];
  const start = await resultOf(startOf(flow, request, data, whole, data.rows, draws + 1, random));
  const paths = new Paths(flow.velocity, start, 0, draws);
  const reverse: Frame[] = [];
  const corrections: number[] = [];
  const gaps = gapsOf(data);
  for (let step = angles.length - 1; step >= 0; step--) {
    const velocity = await paths.velocityAt(angles[step]);
    const [cos, sin] = [Math.cos(angles[step]), Math.sin(angles[step])];
    reverse.push({
      step,
      state: paths.values(),
      clean: paths.values(paths.state.map((x, at) => cos * x - sin * velocity[at])),
    });
    corrections[step] = Math.sqrt(gaps.reduce((sum, cell) => sum + velocity[cell] ** 2, 0) / (gaps.length || 1));
    if (step > 0) paths.move(velocity, angles[step - 1] - angles[step]);
  }
  const spare = start.noise.subarray(draws * data.values.length);
  const forward = angles.map((angle) =>
    paths.values(spare.map((noise, at) => Math.cos(angle) * paths.state[at] + Math.sin(angle) * noise)),
  );
  const betas = angles
    .slice(1)
    .map((angle, step) => Math.min(1 - (Math.cos(angle) / Math.cos(angles[step])) ** 2, 0.999));
  const probe: AnchoredProbe = { corrections };
  return { betas, forward, reverse, probe };
}
