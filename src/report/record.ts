/** Everything that an audit found and that is needed to repeat it. `lacuna audit --json` prints its summary. */

import type { Audit } from "../audit/audit.ts";
import type { Check, Warning } from "../audit/checks/check.ts";
import type { ClassAudit } from "../audit/classes.ts";
import type { ColumnVerdict } from "../audit/column-verdicts.ts";
import type { GapList } from "../audit/gap-list.ts";
import type { GeneratedAudit } from "../audit/generated.ts";
import { type Grade, UNCHECKED } from "../audit/grade.ts";
import type { PooledAnalysis } from "../audit/inference/analysis.ts";
import type { Leaderboard } from "../audit/leaderboard.ts";
import type { Scorecard } from "../audit/scorecard.ts";
import type { Verdict } from "../audit/verdict.ts";
import type { Model, Task } from "../models/contract.ts";
import type { Settings } from "../models/settings.ts";
import type { PointChoice } from "../prepare/choices.ts";
import type { DataKind } from "../table/dataset.ts";
import type { Filled } from "../table/filled.ts";
import type { ReadOptions } from "../table/options.ts";
import type { Ruling } from "../table/rulings.ts";
import { classTable } from "./class-charts.ts";
import { type Credit, creditSentences } from "./credit.ts";
import { generatedTable } from "./generated-charts.ts";
import { keptEmptyTable } from "./kept-empty-table.ts";
import { columnsTable, overallTable, type TextTable } from "./score-tables.ts";

interface ScoredAssessment {
  task: "impute" | "forecast";
  audit: Audit;
  /** Names the rows of the cells that the audit lists. */
  rowLabels: Record<number, string>;
  /** Null for a classifier with no labels to score. */
  classes?: ClassAudit | null;
  /** The baseline's id. */
  baselineModel: string;
  /** Whether Rubin's rules hold for the draws. */
  properDraws: boolean;
  credit?: Credit;
}

export type Assessment =
  | ScoredAssessment
  | { task: "generate"; audit: GeneratedAudit }
  /** A forecast of a series too short to spare a backtest. */
  | { task: "unscored"; audit: null };

/** The result itself and how it came about, which the report shows and the summary leaves out. */
interface Handover {
  filled: Filled;
  gaps: GapList | null;
  /** As sentences. */
  rules: string[];
  rulings: Ruling[];
  paper: Model["paper"];
  point: PointChoice;
  horizon: number;
}

export interface AuditedRun {
  model: string;
  title: string;
  preset: string;
  settings: Settings;
  draws: number;
  calibrated: boolean;
  bounds: { column: string; min: number | null; max: number | null }[];
  backend: string | null;
  notes: string[];
  assessment: Assessment;
  handover: Handover;
  /** Only if analyses were asked for. */
  pooled?: PooledAnalysis[];
}

export interface AuditRecord {
  version: string;
  data: {
    name: string;
    kind: DataKind;
    rows: number;
    series: number;
    columns: string[];
    gaps: number;
    read: ReadOptions;
  };
  task: Task;
  seed: number;
  /** For imputation. `spec` is as `--mask` takes it. */
  mask: { spec: string; brushStrokes: number; hiddenCells: number } | null;
  /** For a forecast. Origins are the first row forecast, from 1, in time order. */
  backtest: { horizon: number; trainingRows: number; origins: number[] } | null;
  /** The standard deviation by which each column's errors were divided. */
  scales: number[];
  runs: AuditedRun[];
  /** The runs and their baseline; null when there is one run. */
  leaderboard: Leaderboard | null;
}

export function creditIn(assessment: Assessment): Credit {
  return ("credit" in assessment && assessment.credit) || {};
}

export function sentenceOf(assessment: Assessment): string {
  const { task, audit } = assessment;
  if (task === "unscored") return "The series is too short to hold any of it back, so this forecast has no score.";
  return task === "generate"
    ? audit.sentence
    : [audit.verdict.sentence, ...creditSentences(creditIn(assessment))].join(" ");
}

interface Judgement extends Grade {
  checks: Check[];
  columns: ColumnVerdict[];
}

export function judgementOf({ task, audit }: Assessment): Judgement {
  if (task === "unscored") return { ...UNCHECKED, checks: [], columns: [] };
  const { grade, headline, checks } = audit;
  return { grade, headline, checks, columns: task === "generate" ? [] : audit.columns };
}

export function warningsOf({ audit }: Assessment): Warning[] {
  return audit?.warnings ?? [];
}

export function classAuditOf(assessment: Assessment): ClassAudit | null | undefined {
  return assessment.task === "impute" ? assessment.classes : undefined;
}

export function tablesOf(assessment: Assessment): TextTable[] {
  const { task, audit } = assessment;
  const classes = classAuditOf(assessment);
  if (task === "unscored") return [];
  if (task === "generate") return [generatedTable(audit)];
  return [
    overallTable(audit),
    columnsTable(audit),
    ...(audit.keptEmpty ? [keptEmptyTable(audit.keptEmpty)] : []),
    ...(classes ? [classTable(classes)] : []),
  ];
}

type RunScores =
  | { scores: null }
  | {
      scores: Scorecard;
      baseline: Scorecard;
      winner: Verdict["winner"];
      disagreement: string | null;
      coverageBefore?: Credit["coverageBefore"];
      anchor?: Credit["anchor"];
      /** Only for imputation. */
      properDraws?: boolean;
      keptEmpty?: Audit["keptEmpty"];
      classification?: ClassAudit;
    }
  | { scores: GeneratedScores };

interface GeneratedScores extends Pick<GeneratedAudit, "discriminative" | "predictive"> {
  nearest: Pick<NonNullable<GeneratedAudit["nearest"]>, "medians" | "copies"> | null;
  correlationDifference: GeneratedAudit["correlations"]["meanDifference"];
}

/** The record without the data of its charts. Its keys are a promise to programs that read it. */
export interface AuditSummary extends Omit<AuditRecord, "runs" | "leaderboard"> {
  runs: (Omit<AuditedRun, "assessment" | "handover"> & { verdict: string; warnings: Warning[] } & Judgement &
    RunScores)[];
  leaderboard: {
    rankedBy: Leaderboard["rankedBy"];
    standings: Pick<Leaderboard["standings"][number], "title" | "rank" | "tiedWithBest" | "behind" | "overall">[];
  } | null;
}

function scoresOf(assessment: Assessment): RunScores {
  const { task, audit } = assessment;
  const classification = classAuditOf(assessment);
  if (task === "unscored") return { scores: null };
  if (task !== "generate") {
    const { offersAnchor: _, ...credit } = creditIn(assessment);
    return {
      ...credit,
      winner: audit.verdict.winner,
      disagreement: audit.disagreement,
      scores: audit.model,
      baseline: audit.baseline,
      ...(task === "impute" && { properDraws: assessment.properDraws }),
      ...(audit.keptEmpty && { keptEmpty: audit.keptEmpty }),
      ...(classification && { classification }),
    };
  }
  const { discriminative, predictive, nearest, correlations } = audit;
  const copying = nearest && { medians: nearest.medians, copies: nearest.copies };
  return {
    scores: { discriminative, predictive, nearest: copying, correlationDifference: correlations.meanDifference },
  };
}

export function summaryOf({ runs, leaderboard, ...setup }: AuditRecord): AuditSummary {
  return {
    ...setup,
    runs: runs.map(({ assessment, handover: _, ...run }) => ({
      ...run,
      verdict: sentenceOf(assessment),
      warnings: warningsOf(assessment),
      ...judgementOf(assessment),
      ...scoresOf(assessment),
    })),
    leaderboard: leaderboard && {
      rankedBy: leaderboard.rankedBy,
      standings: leaderboard.standings.map(({ title, rank, tiedWithBest, behind, overall }) => ({
        title,
        rank,
        tiedWithBest,
        behind,
        overall,
      })),
    },
  };
}
