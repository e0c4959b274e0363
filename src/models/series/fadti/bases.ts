/** The fixed parts of FADTI's Fourier Bias Projection (Li et al.), as plain maths that the network and the view share. */
import { clamp, range } from "../../../numeric/summary.ts";
import type { BasisName } from "./types.ts";

/** A picture has `bins` x `frames` cells, bin by bin. */
export interface Basis {
  bins: number;
  frames: number;
  /** The rows that one transform spans. */
  span: number;
  /** Whether each coefficient moves to the bin of its own frequency. */
  squeezed: boolean;
  /** The real and imaginary coefficient of each cell, with every frame moved `shift` rows later. */
  transform(series: ArrayLike<number>, shift?: number): [real: number[], imaginary: number[]];
  /** A cell of the picture is `ofReal` times its real coefficient plus `ofImaginary` times its imaginary one. */
  ofReal: number[];
  ofImaginary: number[];
}

/** Added to a phase step's imaginary part, so that half a turn counts as the highest frequency on every backend. */
export const TIE_BREAK = 1e-6;

/** A moving average whose ends repeat the edge values. */
export function trendOf(series: ArrayLike<number>, width: number): number[] {
  const at = (row: number): number => series[clamp(row - Math.floor(width / 2), 0, series.length - 1)];
  return range(series.length).map((row) => range(width).reduce((sum, tap) => sum + at(row + tap), 0) / width);
}

export function splitTrend(series: ArrayLike<number>, width: number): { trend: number[]; remainder: number[] } {
  const trend = trendOf(series, width);
  return { trend, remainder: trend.map((value, row) => series[row] - value) };
}

/** `frame` is the rows of a short-time transform; 0 gives the paper's two thirds of the window. */
export function basisOf(name: BasisName, rows: number, frame = 0): Basis {
  const whole = name === "dft";
  const span = whole ? rows : clamp(frame || Math.floor((2 * rows) / 3), 2, rows);
  const hop = whole ? 0 : Math.floor(span / 2);
  const frames = whole ? rows : Math.floor((rows - span) / hop) + 1;
  const bins = Math.floor(span / 2) + 1;
  const hann = range(span).map((row) => 0.5 - 0.5 * Math.cos((2 * Math.PI * row) / span));
  const energy = hann.reduce((sum, weight) => sum + weight ** 2, 0);
  const taper = hann.map((weight) => (whole ? 2 / rows : weight / energy));
  const turns = [Math.cos, Math.sin].map((wave) => range(span).map((row) => wave((2 * Math.PI * row) / span)));
  const cells = (value: (bin: number, frame: number) => number): number[] =>
    range(bins).flatMap((bin) => range(frames).map((frame) => value(bin, frame)));
  const expansion = (wave: (angle: number) => number, sign: number): number[] =>
    cells((bin, frame) => sign * (bin === 0 ? 0.5 : 1) * wave((2 * Math.PI * bin * frame) / frames));
  return {
    bins,
    frames,
    span,
    squeezed: name === "frsst",
    transform(series, shift = 0): [number[], number[]] {
      const part = (turn: number[], sign: number): number[] => {
        let sum = 0;
        return cells((bin, frame) => {
          // The whole window has one spectrum, which serves every frame.
          if (whole && frame > 0) return sum;
          const at = (row: number): number => series[Math.min(frame * hop + row + shift, rows - 1)];
          sum = taper.reduce((total, weight, row) => total + sign * weight * at(row) * turn[(bin * row) % span], 0);
          return sum;
        });
      };
      return [part(turns[0], 1), part(turns[1], -1)];
    },
    ofReal: expansion(Math.cos, 1),
    ofImaginary: expansion(Math.sin, -1),
  };
}

/**
 * Synchrosqueezing, repaired: a coefficient's frequency is its phase step over one row. Odd bins change sign, which
 * measures phases from the frame's centre, or neighbours would cancel.
 */
export function squeeze(basis: Basis, series: ArrayLike<number>): [real: number[], imaginary: number[]] {
  const { bins, frames, span } = basis;
  const [[real, imaginary], [nextReal, nextImaginary]] = [0, 1].map((shift) => basis.transform(series, shift));
  const moved: [number[], number[]] = [real.map(() => 0), real.map(() => 0)];
  real.forEach((_, cell) => {
    const across = nextImaginary[cell] * real[cell] - nextReal[cell] * imaginary[cell];
    const step = Math.atan2(across + TIE_BREAK, nextReal[cell] * real[cell] + nextImaginary[cell] * imaginary[cell]);
    const target = clamp(Math.round((span * step) / (2 * Math.PI)), 0, bins - 1) * frames + (cell % frames);
    const sign = (-1) ** Math.floor(cell / frames);
    moved[0][target] += sign * real[cell];
    moved[1][target] += sign * imaginary[cell];
  });
  return moved;
}

/** The frequency-by-time picture of a series, [bins, frames]. */
export function pictureOf(basis: Basis, series: ArrayLike<number>): number[] {
  const [real, imaginary] = basis.squeezed ? squeeze(basis, series) : basis.transform(series);
  return real.map((value, cell) => value * basis.ofReal[cell] + imaginary[cell] * basis.ofImaginary[cell]);
}
