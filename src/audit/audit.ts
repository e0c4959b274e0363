/** The whole audit of an imputation or a backtest, as plain data for the app and the report. */

import type { Random } from "../numeric/random.ts";
import { type Dataset, gapsOf } from "../table/dataset.ts";
import { completed } from "../table/draws.ts";
import { type CalibrationPoint, type CellLists, calibrationCurve, cellLists } from "./cells.ts";
import { type Check, type Warning, warningsIn } from "./checks/check.ts";
import { gapChecks } from "./checks/gaps.ts";
import { bandsCheck, baselineCheck, columnsCheck, evidenceCheck } from "./checks/scores.ts";
import { rangeCheck, shapeChecks } from "./checks/shapes.ts";
import { type ColumnVerdict, columnVerdicts } from "./column-verdicts.ts";
import { type Bounds, type ColumnDensity, columnDensities } from "./columns.ts";
import { duelsOf } from "./duels.ts";
import { type ColumnDynamics, dynamicsOf } from "./dynamics.ts";
import { type ErrorBin, errorBins, errorByGapLength } from "./error-bins.ts";
import { type Grade, gradeOf } from "./grade.ts";
import { drfIScore } from "./i-score.ts";
import type { KeptEmptyColumn } from "./kept-empty.ts";
import {
  type Arena,
  arenaOf,
  type Entrant,
  type Entry,
  enter,
  type Rolling,
  type Scorecard,
  scorecardOf,
} from "./scorecard.ts";
import { disagreementOf, type Verdict, verdictOf } from "./verdict.ts";

interface AuditInput extends Entrant {
  /** What the model saw. */
  data: Dataset;
  /** The same cells before any were hidden, or null if none were. */
  truth: Dataset | null;
  /** The strongest simple rule, and the others, one of which may be stronger in some column. */
  baseline: Entrant;
  rivals?: Entrant[];
  /** Per column. By default, spreads are the standard deviations in `truth`. */
  bounds?: (Bounds | null | undefined)[];
  spreads?: number[];
  /** Made elsewhere, of what only the run knows. */
  checks?: Check[];
  random: Random;
}

export interface ImputationInput extends AuditInput {
  /** The file's own gaps that get a value; by default, all drawn cells that have no truth. */
  gaps?: Int32Array;
}

/** Without a truth, scores other than the I-Score are null, and the lists that need one are empty. */
export interface Audit extends CellLists, Grade {
  verdict: Verdict;
  checks: Check[];
  /** Of the columns in which anything was filled. */
  columns: ColumnVerdict[];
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

const MOST_HORIZON_BINS = 48;

function auditDraws(input: ImputationInput, rolling?: Rolling): { audit: Audit; arena: Arena; entries: Entry[] } {
  const { data, truth, draws, random, bounds = [] } = input;
  const entrants = [input, input.baseline];
  const arena = arenaOf(truth ?? data, entrants, random, input.spreads, rolling);
  const entries = entrants.map((entrant) => enter(arena, entrant));
  const cards = entries.map((entry, index) => {
    const iScore = rolling ? null : drfIScore(data, entrants[index].draws, random.fork("i-score"), arena.spreads);
    return scorecardOf(arena, entry, iScore);
  });
  const [[model, baseline], [own, strongest]] = [cards, entries];
  const verdict = verdictOf(arena, entries, cards, rolling ? "later values" : "hidden values");
  const duels = duelsOf(arena, own, [strongest, ...(input.rivals ?? []).map((rival) => enter(arena, rival))]);

  const gaps = input.gaps ?? draws.cells.filter((cell) => Number.isNaN(arena.truth.values[cell]));
  const touched = new Set([...gaps, ...arena.cells].map((cell) => cell % data.features.length));
  const filled = [...data.features.keys()].filter((feature) => touched.has(feature));
  const judged = new Set(duels.filter(({ outcome }) => outcome !== "untested").map(({ feature }) => feature));
  const untested = filled.filter((feature) => !judged.has(feature)).map((feature) => data.features[feature].name);
  const densities = columnDensities(data, truth, draws, bounds);
  const compared = truth ? own.draws : draws;
  const checks = [
    evidenceCheck(arena, untested),
    baselineCheck(arena, cards, verdict),
    columnsCheck(input.title, duels),
    bandsCheck(arena, own, model),
    ...shapeChecks(data, compared.cells, truth ? columnDensities(data, truth, compared, bounds) : densities),
    rangeCheck(data, densities, draws.count, arena.forecast),
    ...(rolling ? [] : gapChecks(arena.truth, gaps, arena.cells)),
    ...(input.checks ?? []),
  ];
  const warnings = warningsIn(checks);
  const columns = columnVerdicts(data, filled, duels, arena.spreads, warnings);
  const audit = {
    verdict,
    ...gradeOf(checks, verdict.winner, columns),
    checks,
    columns,
    warnings,
    model,
    baseline,
    disagreement: disagreementOf(cards),
    calibration: calibrationCurve(arena, own),
    densities,
    ...cellLists(data, truth, draws, arena.spreads),
    byGapLength: [],
    byHorizon: [],
    dynamics: [],
  };
  return { audit, arena, entries };
}

export function auditImputation(input: ImputationInput): Audit {
  const { data, truth, draws } = input;
  const { audit, arena, entries } = auditDraws(input);
  if (data.kind !== "series") return audit;
  return {
    ...audit,
    byGapLength: errorByGapLength(arena, entries, gapsOf(data)),
    dynamics: dynamicsOf({ before: data, after: { ...data, values: completed(data, draws, 0) }, truth }),
  };
}

export function auditForecast(input: AuditInput & Rolling): Audit {
  const { data, horizon } = input;
  const { audit, arena, entries } = auditDraws(input, input);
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
