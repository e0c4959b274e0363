/** FALDA's three-way split of a series by Fourier amplitude (eq. 4 and 5). */
import { rankedSpectrum } from "../../../numeric/fourier-bins.ts";
import { mean } from "../../../numeric/summary.ts";
import type { Cuts } from "./types.ts";

export interface SplitSeries extends Record<"nonStationary" | "stationary" | "noise", Float32Array> {
  amplitudes: number[];
  strongBins: number[];
  weakBins: number[];
}

const [STRONG_ABOVE, WEAK_UNDER] = [0.2, 0.01];

export function splitSeries(series: Float32Array, { strong, weak }: Cuts): SplitSeries {
  const { amplitudes, ranked, wave } = rankedSpectrum(series);
  const [strongBins, weakBins] = [ranked.slice(0, strong), ranked.slice(Math.max(ranked.length - weak, strong))];
  const [nonStationary, noise] = [wave(strongBins), wave(weakBins)];
  const stationary = series.slice();
  for (let time = 0; time < series.length; time++) stationary[time] -= nonStationary[time] + noise[time];
  return { amplitudes, strongBins, weakBins, nonStationary, stationary, noise };
}

/** The rule of appendix E.5, with at least one bin on each side. */
export function chooseCuts(histories: Float32Array[]): Cuts {
  const spectra = histories.map((series) => rankedSpectrum(series).amplitudes);
  const usualCount = (counts: (amplitude: number, largest: number) => boolean): number => {
    const found = spectra.map((amplitudes) => {
      const largest = Math.max(...amplitudes);
      return amplitudes.filter((amplitude) => counts(amplitude, largest)).length;
    });
    return Math.max(Math.round(mean(found)), 1);
  };
  return {
    strong: usualCount((amplitude, largest) => amplitude > STRONG_ABOVE * largest),
    weak: usualCount((amplitude, largest) => amplitude < WEAK_UNDER * largest),
  };
}
