import type { Mark, TitledChart } from "../../../chart/spec.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { columnOf } from "../../../table/dataset.ts";
import type { Finding, Lesson, Scene, Shown, Staged } from "../lesson.ts";
import { bracketOf, lastRun, two } from "../measures.ts";
import { at, PAIR } from "../scenery.ts";

const MAR = "mar:0.25:X2";
const OPTIONS = ["Too low", "About right", "Too high"];
/** About two standard errors of these means. */
const TOLERANCE = 0.06;
const BINS = range(17).map((bin) => 0.4 * (bin - 8));

type Mean = "left" | "filled";

function valuesIn(staged: Staged): Record<"truth" | "left", Float64Array> {
  const { data, feature, hidden } = lastRun(staged);
  const truth = columnOf(data, feature);
  return { truth, left: truth.filter((_, row) => hidden[row * data.features.length + feature] === 0) };
}

function meansIn(staged: Staged): Record<"truth" | Mean, number> {
  const { truth, left } = valuesIn(staged);
  return { truth: mean(truth), left: mean(left), filled: lastRun(staged).filledMean };
}

function judging(which: Mean): (staged: Staged) => Finding {
  return (staged) => {
    const means = meansIn(staged);
    const filled = which === "filled" ? `, and with the gaps filled ${two(means.filled)}` : "";
    return {
      answer: bracketOf(means[which] - means.truth, -TOLERANCE, TOLERANCE),
      text: `The true mean is ${two(means.truth)}. Of the values left it is ${two(means.left)}${filled}.`,
    };
  };
}

function histogram(which: Mean): Shown {
  const counts = (values: Float64Array): number[] =>
    BINS.map((centre) => values.filter((value) => Math.abs(value - centre) < 0.2).length);
  return {
    kind: "chart",
    chart(staged): TitledChart {
      const [{ truth, left }, means] = [valuesIn(staged), meansIn(staged)];
      const bars = { type: "bars", x: BINS, width: 0.36 } as const;
      const marks: Mark[] = [
        { ...bars, y: counts(truth), ink: "truth", opacity: 0.45, label: "Hidden truth" },
        { ...bars, y: counts(left), ink: "guide", label: "Observed" },
        { type: "rule", x: means.truth, ink: "observed", dashed: true, label: "True mean" },
        { type: "rule", x: means[which], ink: which === "left" ? "observed" : "imputed" },
      ];
      return {
        title: "The values of X1",
        hint: "What was hidden stands on top of what is left.",
        x: { label: "X1" },
        y: { label: "Rows", domain: [0, 260] },
        marks,
      };
    },
    point: (staged) => ({
      x: meansIn(staged)[which],
      y: 215,
      text: `Mean ${which === "left" ? "of those left" : "when filled"}: ${two(meansIn(staged)[which])}`,
    }),
  };
}

const cloud = (title: string, point?: Shown["point"]): Shown => ({ kind: "answer", title, point });
const before = (mask: string, shown: Shown): Scene => ({
  ...PAIR,
  mask,
  level: Number(mask !== "none"),
  pictures: [shown],
});

export const mechanisms: Lesson = {
  id: "mechanisms",
  title: "MCAR, MAR and MNAR",
  summary: "Why a value is missing decides whether filling can help.",
  pages: [
    {
      title: "By pure chance",
      text: "Each dot is a row with two related values. Why a value is missing matters more than how many are. Under MCAR, missing completely at random, every cell is as likely to go.",
      scene: before("none", cloud("The whole table", at(0, 0, "The true mean of X1 is near 0"))),
      question: {
        prompt: "if we average the values of X1 that are left, the mean will be…",
        options: OPTIONS,
        reveal: { mask: "point:0.3", pictures: [histogram("left")] },
        measure: judging("left"),
        expected: 1,
        why: "What is left is a fair sample. We lose precision, and nothing else.",
      },
    },
    {
      title: "Because of something seen",
      text: "Under MAR, missing at random, the odds depend on values that we do have. Now X1 goes missing more often where X2 is high. X2 stays whole.",
      scene: before("none", cloud("The whole table", at(1.2, 3, "Up here, X1 will go missing"))),
      question: {
        prompt: "the mean of the X1 values that are left will be…",
        options: OPTIONS,
        reveal: { mask: MAR, pictures: [histogram("left")] },
        measure: judging("left"),
        expected: 0,
        why: "High X2 goes with high X1, so the high values of X1 were lost. Dropping incomplete rows gives a wrong answer.",
      },
    },
    {
      title: "Filling under MAR",
      text: "A model fills each gap from the rest of its row, with a relation learned on the complete rows.",
      scene: before(MAR, cloud("The gaps are still noise", at(0.8, 2.5, "Most gaps are up here"))),
      equation: [
        "p\\,(",
        { tex: "\\text{gap}", meaning: "That a value is missing", lights: "Hidden truth", ink: "truth" },
        "\\mid x) = p\\,(\\text{gap} \\mid",
        { tex: "x_\\text{seen}", meaning: "MAR: only what is seen decides", lights: "Observed", ink: "observed" },
        ")",
      ],
      question: {
        prompt: "with the gaps filled, the mean of X1 will be…",
        options: OPTIONS,
        reveal: { level: 0, pictures: [cloud("The gaps, filled"), histogram("filled")] },
        measure: judging("filled"),
        expected: 1,
        why: "The cause of the gaps is in the table, so the model can allow for it. Nearly every imputer rests on this assumption.",
      },
    },
    {
      title: "Because of the value itself",
      text: "Under MNAR, missing not at random, a value's own size sets its odds, as when high earners skip the question on income.",
      scene: before("mnar:0.3", cloud("The gaps are still noise", at(1.5, 2, "High values were hidden most"))),
      question: {
        prompt: "high values go missing more often. With the gaps filled, the mean of X1 will be…",
        options: OPTIONS,
        reveal: { level: 0, pictures: [cloud("The gaps, filled"), histogram("filled")] },
        measure: judging("filled"),
        expected: 0,
        why: "The model takes the missing values to be like the seen ones, and they are not. Nothing in the table can warn you: only knowing how it was collected can.",
      },
    },
  ],
};
