/** Audits an outcome beside the simple baselines. This is the only place where truth meets a model's answers. */

import { auditForecast, auditImputation } from "../../audit/audit.ts";
import type { Check } from "../../audit/checks/check.ts";
import { readingCheck, rulesCheck, suspectsCheck } from "../../audit/checks/file.ts";
import { auditClasses } from "../../audit/classes.ts";
import { auditGenerated } from "../../audit/generated.ts";
import { keptEmptyColumns } from "../../audit/kept-empty.ts";
import { createRandom } from "../../numeric/random.ts";
import { NO_CHOICES } from "../../prepare/choices.ts";
import { Survey } from "../../prepare/survey.ts";
import type { Assessment } from "../../report/record.ts";
import type { Dataset } from "../../table/dataset.ts";
import { completed } from "../../table/draws.ts";
import { filledOnly } from "../../table/kept-empty.ts";
import { type Labels, labelsOf } from "../../table/labels.ts";
import { rowLabel } from "../../table/row-label.ts";
import type { OpenSource } from "../source.ts";
import { rankedBaselines } from "./baselines.ts";
import { creditOf } from "./credit.ts";
import type { Answer } from "./draw.ts";
import { drawsAreProper } from "./fit.ts";
import { brokenRules } from "./notes.ts";
import { type Outcome, takeawayOf } from "./perform.ts";
import type { Trial } from "./trial.ts";
import { type Yardstick, yardstickOf } from "./yardstick.ts";

/** What the audit is told of the file, and the model was not. */
export interface Dossier {
  labels?: Labels;
  /** The reader's open questions. */
  questions?: string[];
}

export function dossierOf({ data, table }: OpenSource): Dossier {
  return { labels: labelsOf(data), questions: table.questions.map(({ text }) => text) };
}

/** Rounding in the other terms of a product can move a settled value by about this share of its column's spread. */
const ROUNDING_SHARE = 0.05;

/** The answer that truth is known for: a forecast's backtest, or else the main one. */
export function scoredAnswer({ main, backtest }: Outcome): Answer {
  return backtest ?? main;
}

/** Per column, how far a value that a formula settles may be off through the file's rounding alone. */
export function roundingOf({ main: { rules } }: Outcome, { file, spreads }: Yardstick): number[] {
  const survey = new Survey(file);
  return file.features.map(({ name }, feature) => {
    const formula = rules.rules.find(({ kind, columns }) => kind === "formula" && columns.includes(name));
    if (!formula) return 0;
    const step = 10 ** -(survey.decimals(feature) ?? Infinity);
    return Math.max((step * formula.columns.length) / 2, ROUNDING_SHARE * spreads[feature]);
  });
}

function fileChecks(outcome: Outcome, { file, suspects }: Yardstick, questions: string[]): Check[] {
  const choices = outcome.experiment.rules ?? NO_CHOICES;
  const answer = outcome.restored?.draws.cells.length ? takeawayOf(outcome) : outcome.main;
  return [
    rulesCheck(answer, brokenRules(answer), choices),
    suspectsCheck(file, suspects, choices),
    readingCheck(questions),
  ];
}

export async function assess(
  trial: Trial,
  outcome: Outcome,
  truth: Dataset | null,
  title: string,
  { labels, questions = [] }: Dossier = {},
): Promise<Assessment> {
  const { experiment, main, backtest, classification } = outcome;
  const { task, horizon } = experiment;
  if (task === "forecast" && !backtest) return { task: "unscored", audit: null };
  const random = createRandom(experiment.seed).fork("audit");
  const yardstick = yardstickOf(trial, experiment, truth);
  const checks = fileChecks(outcome, yardstick, questions);
  if (task === "generate") {
    const synthetic = { ...main.data, values: completed(main.data, main.draws, 0) };
    return { task, audit: auditGenerated(trial.training, synthetic, random, checks) };
  }
  const { spreads, file } = yardstick;
  const [baseline, ...rivals] = await rankedBaselines(trial, experiment, yardstick.truth, spreads);
  const { data, draws } = scoredAnswer(outcome);
  const input = {
    // A saved model may know more categories than the file has.
    data: { ...yardstick.data, features: data.features },
    truth: yardstick.truth,
    draws,
    title,
    baseline,
    rivals,
    spreads,
    rounding: roundingOf(outcome, yardstick),
    checks,
    bounds: file.features.map(({ name }) => {
      const own = experiment.bounds.find(({ column }) => column === name);
      return own && { low: own.min ?? -Infinity, high: own.max ?? Infinity };
    }),
    random,
  };
  const audit = backtest
    ? auditForecast({ ...input, horizon, origins: backtest.origins })
    : auditImputation({
        ...input,
        gaps: filledOnly(draws).cells.filter((cell) => Number.isNaN(file.values[cell])),
      });
  const keptEmpty = backtest ? undefined : keptEmptyColumns(data, truth, draws);
  const listed = [...audit.leastCertain, ...audit.worst].map(({ row }) => [row, rowLabel(data, row)]);
  return {
    task,
    audit: keptEmpty ? { ...audit, keptEmpty } : audit,
    rowLabels: Object.fromEntries(listed),
    classes: classification && labels && auditClasses(main.data, classification, labels, title, random.fork("classes")),
    baselineModel: baseline.model,
    credit: await creditOf(trial, outcome, yardstick, audit.verdict.winner === "baseline"),
    properDraws: drawsAreProper(outcome.fit),
  };
}
