/** Scores class probabilities on the series whose labels the model never saw, beside logistic regression. */

import { meanAuroc } from "../numeric/auroc.ts";
import type { Random } from "../numeric/random.ts";
import { mean, range } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";
import type { Classification, Labels } from "../table/labels.ts";
import { percentileInterval } from "./bootstrap.ts";
import { crossValidated, logisticRegression, summariesOf } from "./logistic.ts";

export interface ClassScores {
  title: string;
  auroc: number;
  /** 95%, from resampling the scored series. */
  interval: [low: number, high: number];
  accuracy: number;
  brier: number;
  calibrationError: number;
  /** Per bin of the stated probability: its mean, and how often the class came true. */
  reliability: { stated: number[]; actual: number[] };
  roc: { falseAlarms: number[]; hits: number[] };
}

export interface ClassAudit {
  classes: string[];
  /** The scored series of each class. */
  counts: number[];
  model: ClassScores;
  baseline: ClassScores;
  winner: "model" | "baseline" | "tie";
  sentence: string;
}

const BINS = 5;
const RESAMPLES = 300;
const FEW = 10;

export function likeliest(probabilities: number[]): number {
  return probabilities.indexOf(Math.max(...probabilities));
}

type Claim = { chance: number; came: boolean };

function rocOf(claims: Claim[]): ClassScores["roc"] {
  const descending = claims.toSorted((a, b) => b.chance - a.chance);
  const positives = claims.filter(({ came }) => came).length;
  const roc = { falseAlarms: [0], hits: [0] };
  let hits = 0;
  descending.forEach(({ chance, came }, at) => {
    hits += Number(came);
    if (descending[at + 1]?.chance === chance) return;
    roc.hits.push(hits / positives);
    roc.falseAlarms.push((at + 1 - hits) / (claims.length - positives));
  });
  return roc;
}

/** With two classes, the curves are of the second. With more, calibration is of the likeliest and the ROC pools all. */
export function scoreClasses(probabilities: number[][], truth: number[]): Omit<ClassScores, "title" | "interval"> {
  const binary = probabilities[0].length === 2;
  const claim = (series: number, own: number): Claim => ({
    chance: probabilities[series][own],
    came: truth[series] === own,
  });
  const claims = probabilities.map((row, series) => claim(series, binary ? 1 : likeliest(row)));
  const bins = range(BINS)
    .map((bin) => claims.filter(({ chance }) => Math.min(Math.floor(chance * BINS), BINS - 1) === bin))
    .filter(({ length }) => length > 0);
  const stated = bins.map((bin) => mean(bin.map(({ chance }) => chance)));
  const actual = bins.map((bin) => mean(bin.map(({ came }) => Number(came))));
  const all = probabilities.flatMap((row, series) => row.map((_, own) => claim(series, own)));
  return {
    auroc: meanAuroc(probabilities, truth),
    accuracy: mean(probabilities.map((row, series) => Number(likeliest(row) === truth[series]))),
    brier: all.reduce((sum, { chance, came }) => sum + (chance - Number(came)) ** 2, 0) / (2 * truth.length),
    calibrationError:
      bins.reduce((sum, bin, at) => sum + bin.length * Math.abs(stated[at] - actual[at]), 0) / truth.length,
    reliability: { stated, actual },
    roc: rocOf(binary ? claims : all),
  };
}

/** Null unless the series that can be scored are of at least two classes. */
export function auditClasses(
  data: Dataset,
  { classes, probabilities, learned }: Classification,
  labels: Labels,
  title: string,
  random: Random,
): ClassAudit | null {
  const classOf = labels.map((label) => (label === undefined ? -1 : classes.indexOf(label)));
  const labelled = range(labels.length).filter((series) => classOf[series] >= 0);
  const [taught, scored] = [true, false].map((seen) => labelled.filter((series) => learned[series] === seen));
  const truth = scored.map((series) => classOf[series]);
  if (new Set(truth).size < 2) return null;

  const regress = logisticRegression(summariesOf(data), classOf, classes.length);
  // A loaded model may have learned from another file, which the baseline cannot.
  const rival = taught.length >= scored.length / 2 ? regress(taught, scored) : crossValidated(regress, scored);
  const answers = [scored.map((series) => probabilities[series]), rival];
  const samples = range(RESAMPLES).map(() => scored.map(() => random.integer(scored.length)));
  const areas = answers.map((rows) =>
    samples.map((picks) =>
      meanAuroc(
        picks.map((at) => rows[at]),
        picks.map((at) => truth[at]),
      ),
    ),
  );
  const [model, baseline] = [title, "Logistic regression"].map((title, at) => ({
    title,
    ...scoreClasses(answers[at], truth),
    interval: percentileInterval(areas[at]),
  }));
  const [low, high] = percentileInterval(areas[0].map((area, at) => area - areas[1][at]));
  const winner = low > 0 ? "model" : high < 0 ? "baseline" : "tie";
  const counts = classes.map((_, own) => truth.filter((label) => label === own).length);
  const verdict = { model: `${title} did better`, baseline: "the baseline did better", tie: "too close to call" }[
    winner
  ];
  const caution = Math.min(...counts) < FEW ? ` A class has under ${FEW} of them, so these scores are rough.` : "";
  const sentence = `On ${scored.length} series whose labels it never saw, ${title}'s AUROC is ${model.auroc.toFixed(3)} and logistic regression's is ${baseline.auroc.toFixed(3)}: ${verdict}.${caution}`;
  return { classes, counts, model, baseline, winner, sentence };
}
