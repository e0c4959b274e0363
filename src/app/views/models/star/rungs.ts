import type { StarProbe } from "../../../../models/forecasters/star/probe.ts";
import { blurred, times } from "../../../../models/forecasters/star/scales.ts";
import { partOf } from "../../../../numeric/grids.ts";
import type { WindowColumn } from "../common/window-column.ts";

/** One scale's forecast, and the truth blurred as much, in the user's units. */
export interface Rung {
  forecast: number[];
  truth: number[] | null;
}

/** The first `swapped` scales come from the true future. The decoder is affine, so later scales add the same detail. */
export function rungsOf(probe: StarProbe, column: WindowColumn, truth: number[] | null, swapped: number): Rung[] {
  const { horizon, points, autoencoder } = probe;
  const own = points.map((_, scale) => column.forecastIn(probe.ladder, horizon, scale));
  return points.map((kept, scale) => {
    const last = Math.min(scale, swapped - 1);
    const rung = { forecast: own[scale], truth: truth && [...blurred(truth, kept)] };
    if (!truth || !autoencoder || last < 0) return rung;
    const decoded = column.toUnits(
      times([...column.toFrames(truth), 1], partOf(autoencoder, (horizon + 1) * horizon, last)),
    );
    return { ...rung, forecast: own[scale].map((value, row) => value - own[last][row] + decoded[row]) };
  });
}
