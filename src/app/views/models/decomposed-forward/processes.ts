import { sharesOf } from "../../../../diffusion/components.ts";
import { alphaBars, standardBetas } from "../../../../diffusion/schedule.ts";
import { noiseVariance, stagedState } from "../../../../diffusion/staged.ts";
import { noisedWith } from "../../../../diffusion/trace.ts";
import type { DecomposedProbe } from "../../../../models/forecasters/decomposed-forward/probe.ts";
import { flatness, powerSpectrum } from "../../../../numeric/spectrum.ts";

interface Process {
  states: Float32Array[];
  flatness: number[];
  /** Of signal to noise. */
  ratios: number[];
}

/** One column at every step of the staged process, and of plain diffusion with the same noise. */
export function bothProcesses(
  { levels, components, noise }: DecomposedProbe,
  column: number,
): Record<"staged" | "plain", Process> {
  const staged = levels.map((level) => stagedState(components[column], level, noise[column]));
  const bars = alphaBars(standardBetas("cosine", levels.length - 1));
  const plain = bars.map((bar) => noisedWith(staged[0], noise[column], bar));
  const processOf = (states: Float32Array[], variances: number[]): Process => ({
    states,
    flatness: states.map((state) => flatness(powerSpectrum(state, 1))),
    ratios: variances.map((variance) => (variance > 0 ? Math.max((1 - variance) / variance, 1e-3) : Number.NaN)),
  });
  const shares = sharesOf(components[column]);
  return {
    staged: processOf(
      staged,
      levels.map((level) => noiseVariance(shares, level)),
    ),
    plain: processOf(
      plain,
      bars.map((bar) => 1 - bar),
    ),
  };
}
