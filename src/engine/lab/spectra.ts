/** The spectrum and its flatness along a trace. */
import type { Trace } from "../../models/contract.ts";
import { createRandom, normals } from "../../numeric/random.ts";
import { flatness, powerShares, powerSpectrum } from "../../numeric/spectrum.ts";
import { mean, range } from "../../numeric/summary.ts";

export interface Spectrum {
  /** The share of the power at 1, 2, ... cycles in the window. Its mean is no wave, and would swamp them. */
  shares: number[];
  flatness: number;
}

export interface Spectra {
  /** Rows in the window transformed. */
  length: number;
  /** One for each frame of the trace; the reverse ones are means over draws. */
  forward: Spectrum[];
  reverse: Spectrum[];
  /** The flatness that white noise of this shape has on average. It is below 1, and one window may pass it. */
  white: number;
}

const MOST_CHANNELS = 12;
const MOST_DRAWS = 3;
const NOISE_DRAWS = 24;

function meanSpectrum(windows: ArrayLike<number>[], channels: number): Spectrum {
  const powers = windows.map((window) => powerSpectrum(window, channels).subarray(1));
  const shares = powers.map(powerShares);
  return {
    shares: range(shares[0].length).map((bin) => mean(shares.map((own) => own[bin]))),
    flatness: mean(powers.map(flatness)),
  };
}

/** `columns` are the frames' columns that hold varying numbers. */
export function spectraOf(trace: Trace, rows: number, width: number, columns: number[]): Spectra | null {
  const first = trace.firstNoisedRow ?? 0;
  const length = rows - first;
  const channels = columns.slice(0, MOST_CHANNELS);
  if (channels.length === 0 || length < 4) return null;
  const cells = range(length).flatMap((row) => channels.map((column) => (first + row) * width + column));
  const spectrumOf = (frame: Float32Array): Spectrum => {
    const draws = range(Math.min(frame.length / (rows * width), MOST_DRAWS));
    return meanSpectrum(
      draws.map((draw) => cells.map((cell) => frame[draw * rows * width + cell])),
      channels.length,
    );
  };
  const random = createRandom(0);
  return {
    length,
    forward: trace.forward.map(spectrumOf),
    reverse: trace.reverse.map((frame) => spectrumOf(frame.state)),
    white: meanSpectrum(
      range(NOISE_DRAWS).map(() => normals(cells.length, random)),
      channels.length,
    ).flatness,
  };
}
