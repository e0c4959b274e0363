import { formatPercent } from "../../../chart/format.ts";
import { correlation } from "../../../numeric/summary.ts";
import type { Finding, Lesson, Point, Shown, Staged } from "../lesson.ts";
import { bracketOf, lastRun, traceIn, two, windowIn } from "../measures.ts";
import { atPeak, NOISING, SEA } from "../scenery.ts";

const betasIn = (staged: Staged): number[] => traceIn(lastRun(staged).picture).betas ?? [];

function signalLeft(step: number): Shown {
  const point = (staged: Staged): Point => {
    const y = windowIn(lastRun(staged)).signalAt(step);
    return { x: step, y, text: `ᾱ = ${formatPercent(y)} at step ${step}`, side: y > 0.5 ? "below" : "above" };
  };
  return { kind: "schedule", point };
}

const EACH_STEP: Shown = {
  kind: "chart",
  chart: (staged) => ({
    title: "The noise of each step, β",
    hint: "The share of the variance that one step replaces with noise.",
    x: { label: "Step", whole: true },
    y: { percent: true, domain: [0, 1] },
    marks: [
      {
        type: "bars",
        x: betasIn(staged).map((_, at) => at + 1),
        y: betasIn(staged),
        ink: "noise",
        opacity: 0.8,
        label: "Each step, β",
      },
    ],
    notes: [],
  }),
  point: (staged) => ({
    x: 25,
    y: betasIn(staged)[24],
    text: `Step 25 replaces ${formatPercent(betasIn(staged)[24])}`,
  }),
};

export const noise: Lesson = {
  id: "noise",
  title: "Noise destroys a signal",
  summary: "Fifty small steps turn any series into the same plain noise.",
  pages: [
    {
      title: "Eight years, dissolving",
      text: "This is the temperature of the sea off Peru, month by month. Diffusion turns the signal down and mixes random noise in, a little at each step. The share of the variance that is still signal at step t is called ᾱ, “alpha bar”. The rest, 1 − ᾱ, is noise. No learning is needed for that. The hard part is going back.",
      scene: {
        ...SEA,
        ...NOISING,
        level: 0.3,
        pictures: [{ kind: "stage", point: atPeak(0.3, "Still a year, but a rough one") }, signalLeft(15)],
      },
      equation: [
        { tex: "x_t", meaning: "The series at step t", lights: "Noised", ink: "noise" },
        "=",
        {
          tex: "\\sqrt{\\bar\\alpha_t}",
          meaning: "ᾱ is the share of signal left",
          lights: "Signal left",
          ink: "observed",
        },
        { tex: "x_0", meaning: "The clean series", lights: "Data", ink: "observed" },
        "+",
        {
          tex: "\\sqrt{1-\\bar\\alpha_t}\\,\\varepsilon",
          meaning: "All the noise added so far",
          lights: "Noise so far",
          ink: "noise",
        },
      ],
    },
    {
      title: "Small steps add up",
      text: "The schedule says how much noise each step adds: its β. Each step takes that share of what the last one left, as interest compounds.",
      scene: { ...SEA, ...NOISING, pictures: [EACH_STEP] },
      question: {
        prompt: "up to step 25, no step replaces more than 13% of the variance. How much signal is left there?",
        options: ["Under half", "Between half and three quarters", "Over three quarters"],
        reveal: { level: 0.5, pictures: [signalLeft(25)] },
        measure(staged): Finding {
          const left = windowIn(lastRun(staged)).signalAt(25);
          return {
            answer: bracketOf(left, 0.5, 0.75),
            text: `At step 25, ${formatPercent(left)} of the variance is signal.`,
          };
        },
        expected: 0,
        why: "The shares that each step keeps are multiplied, and many numbers a little under 1 make a small one.",
        equation: [
          { tex: "\\bar\\alpha_t", meaning: "The share of signal left", lights: "Signal left", ink: "observed" },
          "= (1-\\beta_1)\\cdots(1-",
          { tex: "\\beta_t", meaning: "The noise of one step", lights: "Each step, β", ink: "noise" },
          ")",
        ],
      },
    },
    {
      title: "The last step",
      text: "A correlation of 1 means that two lines rise and fall together. At 0, one says nothing about the other.",
      scene: { ...SEA, ...NOISING, level: 0.5, pictures: [{ kind: "stage", point: atPeak(0.5, "Step 25: halfway") }] },
      question: {
        prompt: "how does the line at step 50 correlate with the clean one?",
        options: ["Hardly at all", "About 0.5: a trace remains", "Nearly 1: it is only rougher"],
        reveal: { level: 1, pictures: [{ kind: "stage", point: atPeak(1, "A peak was here") }] },
        measure(staged): Finding {
          const { start, forwardAt, steps } = windowIn(lastRun(staged));
          const tie = correlation(start, forwardAt(steps));
          return { answer: bracketOf(Math.abs(tie), 0.25, 0.75), text: `The correlation is ${two(tie)}.` };
        },
        expected: 0,
        why: "Every series ends as the same plain noise. That is the point: noise is easy to make, so a model can start there and work back to data.",
      },
    },
    {
      title: "Try it",
      text: "Drag the slider under the pictures to the right. Find the last step at which you can still count the years, and read off how much signal is left there.",
      scene: {
        ...SEA,
        ...NOISING,
        level: 0.2,
        pictures: [{ kind: "stage", point: atPeak(0.2, "One peak a year") }, { kind: "schedule" }],
      },
    },
  ],
};
