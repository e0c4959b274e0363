import { mean } from "../../../numeric/summary.ts";
import { columnOf } from "../../../table/dataset.ts";
import { lab } from "../../state/lab.ts";
import type { Finding, Lesson, Scene, Staged } from "../lesson.ts";
import { bracketOf, two } from "../measures.ts";

export const PAIR: Scene = { sample: "related-pair.csv", mask: "point:0.3", column: "X1" };
const MAR = "mar:0.25:X2";
const OPTIONS = ["Too low", "About right", "Too high"];
/** About two standard errors of these means. */
const TOLERANCE = 0.06;

async function meansOf({ runs: [run], feature, data }: Staged): Promise<Record<"truth" | "left" | "filled", number>> {
  const column = columnOf(data, feature);
  const { cells } = await lab.hide(run.setup);
  const filled = await lab.filledMean(run.id, feature);
  const left = column.filter((_, row) => cells[row * data.features.length + feature] === 0);
  return { truth: mean(column), left: mean(left), filled };
}

function judging(which: "left" | "filled"): (staged: Staged) => Promise<Finding> {
  return async (staged) => {
    const means = await meansOf(staged);
    const filled = which === "filled" ? `, and with the gaps filled ${two(means.filled)}` : "";
    return {
      answer: bracketOf(means[which] - means.truth, -TOLERANCE, TOLERANCE),
      text: `The true mean is ${two(means.truth)}. Of the values left it is ${two(means.left)}${filled}.`,
    };
  };
}

export const mechanisms: Lesson = {
  id: "mechanisms",
  title: "MCAR, MAR and MNAR",
  summary: "Why a value is missing decides whether filling can help.",
  pages: [
    {
      title: "By pure chance",
      text: "Each dot is a row with two related values. Why a value is missing matters more than how many are. Under MCAR, missing completely at random, every cell is as likely to go.",
      scene: { ...PAIR, mask: "none" },
      question: {
        prompt: "if we average the values of X1 that are left, the mean will be…",
        options: OPTIONS,
        reveal: PAIR,
        measure: judging("left"),
        expected: 1,
        why: "What is left is a fair sample. We lose precision, and nothing else.",
      },
    },
    {
      title: "Because of something seen",
      text: "Under MAR, missing at random, the odds depend on values that we do have. Now X1 goes missing more often where X2 is high. X2 stays whole.",
      scene: { ...PAIR, mask: "none" },
      question: {
        prompt: "the mean of the X1 values that are left will be…",
        options: OPTIONS,
        reveal: { mask: MAR },
        measure: judging("left"),
        expected: 0,
        why: "High X2 goes with high X1, so the high values of X1 were lost. Dropping incomplete rows gives a wrong answer.",
      },
    },
    {
      title: "Filling under MAR",
      text: "A model fills each gap from the rest of its row, with a relation learned on the complete rows.",
      scene: { ...PAIR, mask: MAR, level: 1 },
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
        reveal: { level: 0 },
        measure: judging("filled"),
        expected: 1,
        why: "The cause of the gaps is in the table, so the model can allow for it. Nearly every imputer rests on this assumption.",
      },
    },
    {
      title: "Because of the value itself",
      text: "Under MNAR, missing not at random, a value's own size sets its odds, as when high earners skip the question on income.",
      scene: { ...PAIR, mask: "mnar:0.3", level: 1 },
      question: {
        prompt: "high values go missing more often. With the gaps filled, the mean of X1 will be…",
        options: OPTIONS,
        reveal: { level: 0 },
        measure: judging("filled"),
        expected: 0,
        why: "The model takes the missing values to be like the seen ones, and they are not. Nothing in the table can warn you: only knowing how it was collected can.",
      },
    },
  ],
};
