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
import { withIndicators } from "../auto/indicators.ts";
import { centredRows } from "../gaussian/blocks.ts";
import { cellOf, type OpenBlock } from "../gaussian/fill.ts";
import { Posterior } from "../gaussian/posterior.ts";
import { drawCopula, type OpenCopula } from "./draw.ts";
import { decode } from "./quantiles.ts";
import type { CopulaProbe, ProbedGap } from "./types.ts";

const SHOWN_STEPS = 50;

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

export async function traceCopula(open: OpenCopula, request: TraceRequest, random: Random): Promise<Trace> {
  const { data, draws: count, betas = standardBetas("quadratic", SHOWN_STEPS) } = request;
  const [cells, size, width, bars] = [gapsOf(data), data.values.length, data.features.length, alphaBars(betas)];
  const gaps: ProbedGap[] = [];
  const latent = new Map<number, Float64Array>();
  let position = 0;
  const drawing = drawCopula(open, { ...request, cells }, random, ({ mean, spread, chances }, quantiles, standings) => {
    const cell = cells[position++];
    if (chances) return;
    gaps.push({ cell, mean, spread, quantiles, scores: new Float32Array(bars.length * count) });
    latent.set(
      cell,
      standings.map((z) => mean + spread * z),
    );
  });
  const draws = await resultOf(drawing);
  const tables = range(count).map((draw) => completed(data, draws, draw));
  const widen = (values: Float64Array): Dataset => withIndicators({ ...data, values }, open.state.indicators);
  const ends = tables.map((table, draw) => widen(table.map((value, cell) => latent.get(cell)?.[draw] ?? value)).values);
  const seen = widen(data.values);
  const gaussian = framesEndingIn(open.anchor.blocks, seen, ends, betas, random.fork("path"));

  // Known cells retrace their forward path. Categories have no place on a number line, so they stand still.
  const isNumber = (cell: number): boolean => !data.features[cell % width].categories;
  const paths = tables.map((table, draw) => forwardFrames(table, betas, random.fork(`known ${draw}`), isNumber));
  const reverse = gaussian.toReversed().map(({ step, state: noisy, clean: estimate }, index): Frame => {
    const frame = { step, state: new Float32Array(count * size), clean: new Float32Array(count * size) };
    for (const draw of range(count)) {
      const [state, clean] = [partOf(frame.state, size, draw), partOf(frame.clean, size, draw)];
      state.set(paths[draw][step]);
      clean.set(tables[draw]);
      for (const { cell, mean, spread, quantiles, scores } of gaps) {
        const at = draw * seen.values.length + widened(cell, width, seen.features.length);
        scores[index * count + draw] = (estimate[at] - mean) / spread;
        if (step === 0) continue;
        clean[cell] = mean + spread * decode(quantiles, scores[index * count + draw]);
        state[cell] = noisy[at] + Math.sqrt(bars[step]) * (clean[cell] - estimate[at]);
      }
    }
    return frame;
  });
  const probe: CopulaProbe = { gaps, steps: open.state.decoder?.folds.map(({ step }) => step) ?? [] };
  return { betas, forward: paths[0], reverse, probe };
}
