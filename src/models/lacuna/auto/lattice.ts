/** Calibration in z-scores. It must see whole numbers as whole, since rounding decides what their bands hold. */

import { sorted } from "../../../numeric/summary.ts";
import { applyCalibration, fitCalibration } from "../../../prepare/calibration.ts";
import { columnOf, type Dataset } from "../../../table/dataset.ts";
import type { Draws } from "../../../table/draws.ts";
import type { Lattice, Spread } from "./types.ts";

export function latticeOf(data: Dataset, feature: number): Lattice {
  const values = sorted(columnOf(data, feature));
  const least = values.reduce(
    (step, value, at) => (value > values[at - 1] ? Math.min(step, value - values[at - 1]) : step),
    Infinity,
  );
  const whole = (value: number): boolean =>
    Math.abs((value - values[0]) / least - Math.round((value - values[0]) / least)) < 1e-4;
  const regular = data.features[feature].kind === "integer" && least < Infinity && values.every(whole);
  // Measuring from below the least value keeps calibration from taking it for a floor at 0.
  return regular ? { origin: values[0] - 1e6 * least, step: least } : { origin: 0, step: 0 };
}

function counted(value: number, { origin, step }: Lattice): number {
  return step > 0 ? Math.round((value - origin) / step) : value;
}

function inSteps(data: Dataset, draws: Draws, lattices: Lattice[]): [Dataset, Draws] {
  return [
    { ...data, values: data.values.map((value, cell) => counted(value, lattices[cell % lattices.length])) },
    {
      ...draws,
      values: draws.values.map((value, at) =>
        counted(value, lattices[draws.cells[Math.floor(at / draws.count)] % lattices.length]),
      ),
    },
  ];
}

/** `adjusted` has the last word on each factor. */
export function fitSpread(whole: Dataset, truth: Dataset, draws: Draws, adjusted: (factor: number) => number): Spread {
  const lattices = whole.features.map((_, feature) => latticeOf(whole, feature));
  const { factors, pooled, cells } = fitCalibration(...inSteps(truth, draws, lattices));
  return { lattices, calibration: { factors: factors.map(adjusted), pooled: adjusted(pooled), cells } };
}

export function applySpread({ calibration, lattices }: Spread, data: Dataset, draws: Draws): Draws {
  const values = applyCalibration(calibration, ...inSteps(data, draws, lattices)).values.map((value, at) => {
    const { origin, step } = lattices[draws.cells[Math.floor(at / draws.count)] % lattices.length];
    return step > 0 ? origin + step * value : value;
  });
  return { ...draws, values };
}
