/** Reasons to doubt a result, each as one sentence. */

import { BAND_SHARE } from "../numeric/crps.ts";
import { FEWEST_CLUSTERS } from "./bootstrap.ts";
import type { ColumnDensity } from "./columns.ts";
import { histogramDistance } from "./densities.ts";
import type { Arena, Scorecard } from "./scorecard.ts";
import { midSentence, percent, type Verdict } from "./verdict.ts";

export interface Warning {
  kind:
    | "worse-than-baseline"
    | "narrow-bands"
    | "no-bands"
    | "variance-shrunk"
    | "out-of-range"
    | "shape-differs"
    | "few-cells"
    | "copying"
    | "distinguishable";
  text: string;
  /** The columns it concerns; empty when it concerns all. */
  columns: string[];
}

const FEWEST_CELLS = 30;

/** One warning that names the columns, or none if there are none. */
export function columnWarning(
  kind: Warning["kind"],
  struck: { name: string }[],
  text: (names: string) => string,
): Warning[] {
  const columns = struck.map(({ name }) => name);
  const listed = columns.length > 4 ? [...columns.slice(0, 3), `${columns.length - 3} more columns`] : columns;
  return columns.length > 0 ? [{ kind, text: text(new Intl.ListFormat("en-GB").format(listed)), columns }] : [];
}

export function scoreWarnings(arena: Arena, model: Scorecard, baseline: Scorecard, verdict: Verdict): Warning[] {
  const warnings: Warning[] = [];
  const warn = (kind: Warning["kind"], text: string): number => warnings.push({ kind, text, columns: [] });
  const { cells, coverage, mae } = model.overall;
  const rival = midSentence(baseline.title);
  if (verdict.winner === "baseline") warn("worse-than-baseline", `${model.title} did worse than ${rival}.`);
  else {
    const worse = model.columns.filter(
      (own, feature) => (own.mae?.interval?.[0] ?? 0) > (baseline.columns[feature].mae?.interval?.[1] ?? Infinity),
    );
    warnings.push(
      ...columnWarning("worse-than-baseline", worse, (names) => `${model.title} did worse than ${rival} in ${names}.`),
    );
  }
  const expected = Math.min(BAND_SHARE, (model.draws - 1) / (model.draws + 1));
  if (coverage && coverage.value < BAND_SHARE - 0.05 && (coverage.interval?.[1] ?? 0) < BAND_SHARE) {
    const cause =
      expected < BAND_SHARE ? `; ${model.draws} draws can hold only about ${percent(expected)}, so take 19` : "";
    warn("narrow-bands", `The 90% bands are too narrow: they held ${percent(coverage.value)} of the values${cause}.`);
  }
  if (mae && !coverage) warn("no-bands", "There is one value per cell, so nothing shows how uncertain it is.");
  if (cells > 0 && (cells < FEWEST_CELLS || arena.resampling.count < 2 * FEWEST_CLUSTERS)) {
    const [stretches, noun] = [arena.resampling.count, cells === 1 ? "cell" : "cells"];
    const where = stretches === 1 ? "one place" : `${stretches} places`;
    warn("few-cells", `Only ${cells} ${noun} in ${where} could be scored, which is too few to tell.`);
  }
  return warnings;
}

export function densityWarnings(densities: ColumnDensity[], draws: number): Warning[] {
  const compared = densities.filter(
    ({ imputed, truth }) => (truth?.count ?? imputed.count / Math.min(draws, 5)) >= FEWEST_CELLS,
  );
  const shrunk = compared.filter(({ categories, imputed, truth, observed }) => {
    // One outlier among the hidden values must not raise the bar.
    const reference = Math.min(observed.deviation ?? 0, truth?.deviation ?? Infinity);
    return !categories && (imputed.deviation ?? 0) < 0.75 * reference;
  });
  const misshapen = compared.filter(
    ({ imputed, truth }) => truth && histogramDistance(imputed, truth) > 0.08 + 1.63 / Math.sqrt(truth.count),
  );
  const outside = (against: string, share: number): ColumnDensity[] =>
    densities.filter(({ breaches }) => breaches.against === against && breaches.count > share * breaches.of);
  const [beyondBounds, beyondObserved] = [outside("bounds", 0), outside("observed", 0.02)];
  const total = (struck: ColumnDensity[]): number => struck.reduce((sum, { breaches }) => sum + breaches.count, 0);
  return [
    ...columnWarning("variance-shrunk", shrunk, (names) => `The filled values of ${names} vary less than real ones.`),
    ...columnWarning(
      "shape-differs",
      misshapen,
      (names) => `The filled values of ${names} are not distributed like the true ones.`,
    ),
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
}
