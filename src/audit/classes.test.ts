import { expect, it } from "vitest";
import { auroc } from "../numeric/auroc.ts";
import { createRandom } from "../numeric/random.ts";
import { wardRounds } from "../synthetic/ward-rounds.ts";
import { labelsOf } from "../table/labels.ts";
import { auditClasses, scoreClasses } from "./classes.ts";
import { logisticRegression, summariesOf } from "./logistic.ts";

const data = wardRounds(150);
const labels = labelsOf(data);
const truth = labels.map((label) => Number(label === "worsens"));
const classes = ["stable", "worsens"];

it("counts a tie as half a win", () => {
  expect(auroc([0.1, 0.4, 0.4, 0.8], [false, false, true, true])).toBe(0.875);
  expect(auroc([1, 2], [true, true])).toBeNaN();
});

it("gives a worked example's scores", () => {
  const scores = scoreClasses(
    [0.1, 0.7, 0.3, 0.9].map((chance) => [1 - chance, chance]),
    [0, 0, 1, 1],
  );
  expect(scores).toMatchObject({
    auroc: 0.75,
    accuracy: 0.5,
    brier: expect.closeTo(0.25),
    calibrationError: expect.closeTo(0.4),
  });
  expect(scores.roc).toEqual({ falseAlarms: [0, 0, 0.5, 0.5, 1], hits: [0, 0.5, 0.5, 1, 1] });
});

it("scores only the series whose labels were not learned", () => {
  const learned = labels.map((_, series) => series < 105);
  // Perfect where it was taught, and blind elsewhere.
  const probabilities = truth.map((own, series) => (learned[series] ? [1 - own, own] : [0.5, 0.5]));
  const audit = auditClasses(data, { classes, probabilities, learned }, labels, "Parrot", createRandom(1));
  expect(audit).toMatchObject({ counts: [30, 15], model: { auroc: 0.5 }, winner: "baseline" });
  expect(audit.baseline.auroc).toBeGreaterThan(0.85);
  const all = { classes, probabilities, learned: learned.map(() => true) };
  expect(auditClasses(data, all, labels, "Parrot", createRandom(1))).toBeNull();
});

it.each([2, 3])("keeps the asked labels from the baseline, with %i classes", (count) => {
  const [taught, asked] = [[...truth.keys()].slice(0, 100), [...truth.keys()].slice(100)];
  const answerFor = (own) => logisticRegression(summariesOf(data), own, count)(taught, asked);
  const answer = answerFor(truth);
  expect(answerFor(truth.map((own, series) => (series < 100 ? own : 1 - own)))).toEqual(answer);
  expect(answer[0].reduce((sum, chance) => sum + chance)).toBeCloseTo(1);
});
