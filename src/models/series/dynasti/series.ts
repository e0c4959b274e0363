/** A sensor's window as the tokens that are diffused: its rows, or FDynaSTI's standardised coefficients. */

import { gridColumn } from "../../../numeric/grids.ts";
import { deviation, mean, range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Sensor } from "../../../table/sensors.ts";
import { everyWindow, longestGroup, type Window } from "../../../table/windows.ts";
import { curveOf, fitCode, fourierBasis } from "./fourier.ts";
import type { CodeScaling, FourierSettings } from "./types.ts";

/** Between [rows, channels] and [tokens, channels], with NaN in the gaps of both. */
export interface Tokeniser {
  rows: number;
  tokens: number;
  encode(series: Float32Array): Float32Array;
  decode(tokens: Float32Array): Float32Array;
}

export function windowRows(data: Dataset, { window }: { window: number }): number {
  return Math.min(window, longestGroup(data));
}

/** Coefficients are dear to fit, so FDynaSTI learns from windows a quarter apart and keeps their codes. */
export function trainingWindows(data: Dataset, rows: number, fourier: boolean): Window[] {
  const stride = fourier ? Math.ceil(rows / 4) : 1;
  return everyWindow(data, rows, true).filter(({ start, group }) => (start - group.start) % stride === 0);
}

export function cutSeries(data: Dataset, { features }: Sensor, { start, group }: Window, rows: number): Float32Array {
  const series = new Float32Array(rows * features.length).fill(Number.NaN);
  features.forEach((feature, channel) => {
    for (let row = 0; feature >= 0 && row < rows && start + row < group.end; row++)
      series[row * features.length + channel] = data.values[(start + row) * data.features.length + feature];
  });
  return series;
}

export function plainTokeniser(rows: number): Tokeniser {
  return { rows, tokens: rows, encode: (series) => series, decode: (tokens) => tokens };
}

export function unscaled(tokens: Float32Array, { centres, scales }: CodeScaling): Float32Array {
  return tokens.map((value, at) => centres[at] + scales[at] * value);
}

export function fourierTokeniser(rows: number, settings: FourierSettings, scaling?: CodeScaling): Tokeniser {
  const basis = fourierBasis(rows, settings.harmonics);
  const byChannel = (
    values: Float32Array,
    [from, to]: number[],
    change: (one: number[]) => Float64Array | null,
  ): Float32Array => {
    const channels = values.length / from;
    const changed = range(channels).map((channel) => change(gridColumn(values, channels, channel)));
    return new Float32Array(to * channels).map(
      (_, at) => changed[at % channels]?.[Math.floor(at / channels)] ?? Number.NaN,
    );
  };
  return {
    rows,
    tokens: basis.length,
    encode(series): Float32Array {
      const code = byChannel(series, [rows, basis.length], (one) => fitCode(basis, one, settings));
      return scaling ? code.map((value, at) => (value - scaling.centres[at]) / scaling.scales[at]) : code;
    },
    decode: (tokens) =>
      byChannel(scaling ? unscaled(tokens, scaling) : tokens, [basis.length, rows], (one) => curveOf(basis, one)),
  };
}

export function scalingOf(codes: Float32Array[]): CodeScaling {
  const across = range(codes[0].length).map((at) => codes.map((code) => code[at]));
  return {
    centres: across.map((values) => mean(values) || 0),
    scales: across.map((values) => Math.max(deviation(values) || 0, 0.01)),
  };
}

export function tokeniserOf(rows: number, settings: FourierSettings, scaling: CodeScaling | null): Tokeniser {
  return scaling ? fourierTokeniser(rows, settings, scaling) : plainTokeniser(rows);
}
