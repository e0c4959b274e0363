/** The checks on how draws are distributed. */
import { Survey } from "../../prepare/survey.ts";
import type { Dataset } from "../../table/dataset.ts";
import { runsOf } from "../bootstrap.ts";
import type { ColumnDensity } from "../columns.ts";
import { histogramDistance } from "../densities.ts";
import { type Check, checked, columnWarning, FEWEST_CELLS, untestable } from "./check.ts";

const TOO_FEW = `It takes ${FEWEST_CELLS} tested values in a column.`;

/** `densities` are of `cells` alone: the scored ones, or with no truth all that were drawn. */
export function shapeChecks(data: Dataset, cells: Int32Array, densities: ColumnDensity[]): Check[] {
  const width = data.features.length;
  const { length } = runsOf(data, cells);
  const counts = densities.map(() => ({ cells: 0, runs: 0 }));
  cells.forEach((cell, position) => {
    counts[cell % width].cells++;
    counts[cell % width].runs += 1 / length[position];
  });
  // A run's cells are worth more than one independent value, and less than as many.
  const compared = densities
    .map((density, feature) => ({ ...density, worth: Math.sqrt(counts[feature].cells * counts[feature].runs) }))
    .filter((_, feature) => counts[feature].cells >= FEWEST_CELLS);
  const numbers = compared.filter(({ categories }) => !categories);
  const shrunk = numbers.filter(({ imputed, truth, observed, worth }) => {
    // One outlier among the hidden values must not raise the bar.
    const reference = Math.min(observed.deviation ?? 0, truth?.deviation ?? Infinity);
    return (imputed.deviation ?? 0) < Math.min(0.75, Math.exp(-2 / Math.sqrt(worth))) * reference;
  });
  const misshapen = compared.filter(
    ({ imputed, truth, worth }) => truth && histogramDistance(imputed, truth) > 0.08 + 1.63 / Math.sqrt(worth),
  );
  return [
    numbers.length === 0
      ? untestable("spread", TOO_FEW)
      : checked(
          "spread",
          columnWarning(
            "variance-shrunk",
            shrunk,
            (names) => `The filled values of ${names} vary less than real ones.`,
          ),
          "The draws vary as real values do.",
        ),
    compared.some(({ truth }) => truth)
      ? checked(
          "shape",
          columnWarning(
            "shape-differs",
            misshapen,
            (names) => `The filled values of ${names} are not distributed like the true ones.`,
          ),
          "The draws are distributed like the true values.",
        )
      : untestable("shape", TOO_FEW),
  ];
}

/** A forecast may rightly go where the past has not, so only bounds hold for it. */
export function rangeCheck(data: Dataset, densities: ColumnDensity[], draws: number, forecast: boolean): Check {
  const survey = new Survey(data);
  // Real values also pass the ends of a short or slow column.
  const allowed = (feature: number): number => 0.02 + Math.min(0.15, 4 / survey.independent(survey.column(feature)));
  const beyondBounds = densities.filter(({ breaches }) => breaches.against === "bounds" && breaches.count > 0);
  const beyondObserved = densities.filter(
    ({ breaches: { against, count, of } }, feature) =>
      !forecast && against === "observed" && count > draws && count > draws + allowed(feature) * of,
  );
  const total = (struck: ColumnDensity[]): number => struck.reduce((sum, { breaches }) => sum + breaches.count, 0);
  const warnings = [
    ...columnWarning(
      "out-of-range",
      beyondBounds,
      (names) => `The bounds of ${names} are broken by ${total(beyondBounds)} of the drawn values.`,
    ),
    ...columnWarning(
      "out-of-range",
      beyondObserved,
      (names) => `${total(beyondObserved)} of the drawn values of ${names} lie outside the observed range.`,
    ),
  ];
  return checked(
    "range",
    warnings,
    `${forecast ? "No bound is broken" : "The draws keep to the observed range and any bounds"}.`,
  );
}
