/** The whole audit of an imputation or a backtest, as plain data for the app and the report. */

import type { Random } from "../numeric/random.ts";
import { type Dataset, gapsOf } from "../table/dataset.ts";
import { completed, type Draws } from "../table/draws.ts";
import type { Ruling } from "../table/kept-empty.ts";
import { type CalibrationPoint, type CellLists, calibrationCurve, cellLists } from "./cells.ts";
import { type Bounds, type ColumnDensity, columnDensities } from "./columns.ts";
import { type ColumnDynamics, dynamicsOf } from "./dynamics.ts";
import { type ErrorBin, errorBins, errorByGapLength } from "./error-bins.ts";
import { drfIScore } from "./i-score.ts";
import { type KeptEmptyColumn, keptEmptyColumns } from "./kept-empty.ts";
import { type Arena, arenaOf, type Entrant, type Entry, enter, type Scorecard, scorecardOf } from "./scorecard.ts";
import { disagreementOf, type Verdict, verdictOf } from "./verdict.ts";
import { densityWarnings, scoreWarnings, type Warning } from "./warnings.ts";

export interface AuditInput {
  /** What the model saw. */
  data: Dataset;
  /** The same cells before any were hidden, or null if none were. */
  truth: Dataset | null;
  title: string;
  draws: Draws;
  baseline: Entrant;
  /** Per column. */
  bounds?: (Bounds | null | undefined)[];
  rulings?: Ruling[];
  random: Random;
}

/** Without a truth, scores other than the I-Score are null, and the lists that need one are empty. */
export interface Audit extends CellLists {
  verdict: Verdict;
  warnings: Warning[];
  model: Scorecard;
  baseline: Scorecard;
  /** Set when the RMSE and the distribution scores rank the two differently. */
  disagreement: string | null;
  calibration: CalibrationPoint[];
  densities: ColumnDensity[];
  /** Imputed series only. */
  byGapLength: ErrorBin[];
  /** Forecasts only. */
  byHorizon: ErrorBin[];
  /** Imputed series only. `before` bridges gaps with straight lines for its spectrum; `after` is the first draw. */
  dynamics: ColumnDynamics<"before" | "after" | "truth">[];
  /** Only where some gaps may be kept empty. */
  keptEmpty?: KeptEmptyColumn[];
}

export interface ForecastAuditInput extends AuditInput {
  /** Each group is a history and then `horizon` rows, which are empty in `data`. */
  horizon: number;
  /** Each column's standard deviation in the whole file; by default, in `truth`. */
  spreads?: number[];
}

const MOST_HORIZON_BINS = 48;

function auditDraws(
  input: AuditInput,
  task: "impute" | "forecast",
  spreads?: number[],
): { audit: Audit; arena: Arena; entries: Entry[] } {
  const { data, truth, draws, random } = input;
  const entrants = [{ title: input.title, draws }, input.baseline];
  const arena = arenaOf(truth ?? data, entrants, random, spreads, task === "forecast");
  const entries = entrants.map((entrant) => enter(arena, entrant));
  const cards = entries.map((entry, index) => {
    const iScore =
      task === "impute" ? drfIScore(data, entrants[index].draws, random.fork("i-score"), arena.spreads) : null;
    return scorecardOf(arena, entry, iScore);
  });
  const [model, baseline] = cards;
  const verdict = verdictOf(arena, entries, cards, task === "impute" ? "hidden values" : "later values");
  const densities = columnDensities(data, truth, draws, input.bounds ?? []);
  const audit = {
    verdict,
    warnings: [...scoreWarnings(arena, model, baseline, verdict), ...densityWarnings(densities, draws.count)],
    model,
    baseline,
    disagreement: disagreementOf(cards),
    calibration: calibrationCurve(arena, entries[0]),
    densities,
    ...cellLists(data, truth, draws, arena.spreads),
    byGapLength: [],
    byHorizon: [],
    dynamics: [],
  };
  return { audit, arena, entries };
}

export function auditImputation(input: AuditInput): Audit {
  const { data, truth, draws } = input;
  const { audit, arena, entries } = auditDraws(input, "impute");
  const keptEmpty = keptEmptyColumns(data, truth, draws, input.rulings);
  if (keptEmpty) audit.keptEmpty = keptEmpty;
  if (data.kind !== "series") return audit;
  return {
    ...audit,
    byGapLength: errorByGapLength(arena, entries, gapsOf(data)),
    dynamics: dynamicsOf({ before: data, after: { ...data, values: completed(data, draws, 0) }, truth }),
  };
}

export function auditForecast(input: ForecastAuditInput): Audit {
  const { data, horizon } = input;
  const { audit, arena, entries } = auditDraws(input, "forecast", input.spreads);
  const stepsAhead = new Int32Array(data.rows);
  for (const { start, end } of data.groups) {
    for (let row = start; row < end; row++) stepsAhead[row] = Math.max(1, row - (end - horizon) + 1);
  }
  const size = Math.ceil(horizon / MOST_HORIZON_BINS);
  const byHorizon = errorBins(arena, entries, (position) => {
    const bin = Math.floor((stepsAhead[Math.floor(arena.cells[position] / data.features.length)] - 1) / size);
    return [bin * size + 1, Math.min(horizon, (bin + 1) * size)];
  });
  return { ...audit, byHorizon };
}
