/**
 * The reverse diffusion behind the very draws that `fill` gives. The Gaussian's denoiser is exact, so its reverse chain
 * has the law of the forward chain read backwards, and can be drawn from its end. Every frame is then decoded.
 */
import { alphaBars, standardBetas } from "../../../diffusion/schedule.ts";
import { forwardFrames } from "../../../diffusion/trace.ts";
import { partOf } from "../../../numeric/grids.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { widened } from "../../../prepare/stage.ts";
import { type Dataset, gapsOf } from "../../../table/dataset.ts";
import { completed } from "../../../table/draws.ts";
import { resultOf } from "../../apply.ts";
import type { Frame, Trace, TraceRequest } from "../../contract.ts";
import { withIndicators } from "../common/indicators.ts";
import { unwarpWith } from "../common/warp.ts";
import { centredRows } from "../gaussian/blocks.ts";
import { cellOf, type OpenBlock } from "../gaussian/fill.ts";
import { Posterior } from "../gaussian/posterior.ts";
import { type Decoding, drawDecoded } from "./draw.ts";
import { decode, encode, SCORES, shapeAt } from "./quantiles.ts";
import type { CopulaProbe, ProbedGap } from "./types.ts";

const SHOWN_STEPS = 50;
const FARTHEST_SCORE = 4;

/** From step 0 on, the Gaussian's frames for the gaps of `data`, given the completed tables in which they end. */
function framesEndingIn(
  blocks: OpenBlock[],
  data: Dataset,
  ends: Float64Array[],
  betas: number[],
  random: Random,
): Frame[] {
  const [size, bars] = [data.values.length, alphaBars(betas)];
  const frames = bars.map((_, step): Frame => {
    return { step, state: new Float32Array(ends.length * size), clean: new Float32Array(ends.length * size) };
  });
  for (const block of blocks) {
    const posterior = new Posterior(block.process, centredRows(data, block, 0, data.rows));
    const cells = Array.from(posterior.gaps, (cell) => cellOf(data, block, 0, cell));
    const denoiser = posterior.denoiser(Array.from(posterior.gaps, (cell) => block.means[cell % block.means.length]));
    const places = ends.flatMap((_, draw) => cells.map((cell) => draw * size + cell));
    let state = Float32Array.from(ends.flatMap((end) => cells.map((cell) => end[cell])));
    for (const [step, frame] of frames.entries()) {
      const beta = betas[step - 1] ?? 0;
      state = state.map((x) => Math.sqrt(1 - beta) * x + Math.sqrt(beta) * random.normal());
      const clean = step === 0 ? state : denoiser.predict(state, { step, alphaBar: bars[step] });
      places.forEach((place, at) => {
        frame.state[place] = state[at];
        frame.clean[place] = clean[at];
      });
    }
  }
  return frames;
}

/** Where a value stands in its shape. One in a pile stands at the pile's middle. */
function scoreOf(quantiles: Float64Array, value: number): number {
  return (encode(quantiles, value - 1e-9, FARTHEST_SCORE) + encode(quantiles, value + 1e-9, FARTHEST_SCORE)) / 2;
}

/** The tables that it ends on: the run's own draws, and fresh ones for any gap that those leave. */
async function endsOf(decoding: Decoding, request: TraceRequest, random: Random): Promise<Float64Array[]> {
  const { data, draws: count, ends = [] } = request;
  const draws = await resultOf(drawDecoded(decoding, { ...request, cells: gapsOf(data) }, random));
  return range(count).map((draw) => {
    const fresh = completed(data, draws, draw);
    return ends[draw]?.map((value, cell) => (Number.isNaN(value) ? fresh[cell] : value)) ?? fresh;
  });
}

export async function traceDecoded(decoding: Decoding, request: TraceRequest, random: Random): Promise<Trace> {
  const { data, horizon, draws: count, betas = standardBetas("quadratic", SHOWN_STEPS) } = request;
  const { state: own, anchor } = decoding.leader;
  const [size, width, bars] = [data.values.length, data.features.length, alphaBars(betas)];
  // Categories have no place on a number line, so they stand still.
  const isNumber = (cell: number): boolean => !data.features[cell % width].categories;
  const cells = gapsOf(data).filter(isNumber);
  const tables = await endsOf(decoding, request, random);
  const { asked, shapesAt } = await resultOf(decoding.ask(data, horizon));
  const { answer } = asked;
  const shapes = shapesAt(cells);
  const gaps = Array.from(cells, (cell, at): ProbedGap => {
    const [low, mean, high] = [-1, 0, 1].map((z) =>
      unwarpWith(answer.mean[cell] + z * answer.spread[cell], own.warps[cell % width]),
    );
    const spread = (high - low) / 2 || 1;
    const quantiles = SCORES.map((_, level) => (shapeAt(shapes, at)[level] - mean) / spread);
    return { cell, mean, spread, quantiles, scores: new Float32Array(bars.length * count) };
  });

  const widen = (values: Float64Array): Dataset => withIndicators({ ...data, values }, own.indicators);
  const ends = tables.map((table) => {
    const latent = table.slice();
    cells.forEach((cell, at) => {
      latent[cell] = answer.mean[cell] + answer.spread[cell] * scoreOf(shapeAt(shapes, at), table[cell]);
    });
    return widen(latent).values;
  });
  const seen = widen(asked.data.values);
  const gaussian = framesEndingIn(anchor.blocks, seen, ends, betas, random.fork("path"));

  // Known cells retrace their forward path.
  const paths = tables.map((table, draw) => forwardFrames(table, betas, random.fork(`known ${draw}`), isNumber));
  const reverse = gaussian.toReversed().map(({ step, state: noisy, clean: estimate }, index): Frame => {
    const frame = { step, state: new Float32Array(count * size), clean: new Float32Array(count * size) };
    for (const draw of range(count)) {
      const [state, clean] = [partOf(frame.state, size, draw), partOf(frame.clean, size, draw)];
      state.set(paths[draw][step]);
      clean.set(tables[draw]);
      for (const { cell, mean, spread, quantiles, scores } of gaps) {
        const at = draw * seen.values.length + widened(cell, width, seen.features.length);
        scores[index * count + draw] = (estimate[at] - answer.mean[cell]) / answer.spread[cell];
        if (step === 0) continue;
        clean[cell] = mean + spread * decode(quantiles, scores[index * count + draw]);
        state[cell] = noisy[at] + Math.sqrt(bars[step]) * (clean[cell] - estimate[at]);
      }
    }
    return frame;
  });
  const probe: CopulaProbe = { gaps, steps: own.decoder?.folds.map(({ step }) => step) ?? [] };
  return { betas, forward: paths[0], reverse, ended: Math.min(request.ends?.length ?? 0, count), probe };
}
