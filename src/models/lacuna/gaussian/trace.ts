/** A true reverse diffusion, driven by the Gaussian's exact denoiser. */
import { arraySpace, reverseDiffusion, type Sampling, visitedSteps } from "../../../diffusion/sampler.ts";
import { alphaBars } from "../../../diffusion/schedule.ts";
import { forwardFrames } from "../../../diffusion/trace.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Frame, Trace, TraceRequest } from "../../contract.ts";
import { centredRows } from "./blocks.ts";
import { cellOf, type OpenBlock } from "./fill.ts";
import { Posterior } from "./posterior.ts";

export type Sampler = Pick<Sampling, "sampler" | "steps">;

export interface GaussianProbe {
  names: string[];
  /** [lags, columns, columns]: the correlation of column a with column b that many rows later, in the first block. */
  correlations: Float32Array;
  lags: number;
}

function probeOf({ process: { window, width }, covariance, features }: OpenBlock, names: string[]): GaussianProbe {
  const size = window * width;
  const correlations = Float32Array.from({ length: window * width * width }, (_, at) => {
    const i = Math.floor(at / width) % width;
    const j = Math.floor(at / width / width) * width + (at % width);
    return covariance[i * size + j] / Math.sqrt(covariance[i * size + i] * covariance[j * size + j]) || 0;
  });
  return { names: features.map((feature) => names[feature]), correlations, lags: window };
}

/** The model is of whole windows, so known cells are noised too: they retrace their forward path. */
export function traceGaussian(
  blocks: OpenBlock[],
  { data, draws }: TraceRequest,
  betas: number[],
  random: Random,
  sampler: Sampler = { sampler: "ddpm" },
): Trace {
  const size = data.values.length;
  const known = Float32Array.from(data.values, (value) => value || 0);
  const paths = range(draws).map((draw) => forwardFrames(known, betas, random.fork(`known ${draw}`)));
  const sampling = { ...sampler, betas };
  const reverse = visitedSteps(sampling).map((step): Frame => {
    const frame = { step, state: new Float32Array(draws * size), clean: new Float32Array(draws * size) };
    paths.forEach((path, draw) => {
      frame.state.set(path[step], draw * size);
      frame.clean.set(known, draw * size);
    });
    return frame;
  });
  const lastBar = alphaBars(betas)[betas.length];
  for (const block of blocks) {
    const posterior = new Posterior(block.process, centredRows(data, block, 0, data.rows));
    const cells = posterior.gaps.map((cell) => cellOf(data, block, 0, cell));
    const means = Array.from(posterior.gaps, (cell) => block.means[cell % block.features.length]);
    const record = (frame: Frame, state: Float32Array, clean: Float32Array): void => {
      for (let at = 0; at < state.length; at++) {
        const into = Math.floor(at / cells.length) * size + cells[at % cells.length];
        frame.state[into] = state[at];
        frame.clean[into] = clean[at];
      }
    };
    // A schedule may stop short of pure noise, so start from the exact law of its last step.
    const exact = range(draws).flatMap(() => Array.from(posterior.draw(random), (value, gap) => value + means[gap]));
    const start = Float32Array.from(exact, (x) => Math.sqrt(lastBar) * x + Math.sqrt(1 - lastBar) * random.normal());
    const denoiser = posterior.denoiser(means);
    record(reverse[0], start, denoiser.predict(start, { step: betas.length, alphaBar: lastBar }));
    let taken = 0;
    for (const { state, clean } of reverseDiffusion(arraySpace, denoiser, start, sampling, random)) {
      record(reverse[++taken], state, clean);
    }
  }
  const forward = forwardFrames(reverse[reverse.length - 1].state.subarray(0, size), betas, random.fork("known 0"));
  const names = data.features.map((feature) => feature.name);
  return { betas, forward, reverse, probe: probeOf(blocks[0], names) };
}
