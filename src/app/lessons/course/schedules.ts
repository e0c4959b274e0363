import { formatPercent, formatScore } from "../../../chart/format.ts";
import type { ScheduleUpdate } from "../../../diffusion/learned-schedule.ts";
import { alphaBars, makeBetas } from "../../../diffusion/schedule.ts";
import type { Experiment } from "../../../engine/experiment.ts";
import { range } from "../../../numeric/summary.ts";
import type { Finding, Lesson, Point, Shown, Staged } from "../lesson.ts";
import { bracketOf, flatnessIn, lastRun, scoreOf } from "../measures.ts";
import { inGap, NOISING, SEA, type Setting, scoreBars } from "../scenery.ts";

const SMALL = {
  trainSteps: 300,
  steps: 10,
  window: 48,
  width: 32,
  batch: 16,
  scheduleSteps: 40,
  schedule: "linear",
  lastBeta: 0.1,
};
const stats = (changes: Experiment["settings"]): Partial<Experiment> => ({
  task: "forecast",
  model: "stats",
  horizon: 24,
  settings: { ...SMALL, ...changes },
});
const LEARNED = stats({});
const WEAK = stats({ learnSchedule: false });
const COSINE = stats({ learnSchedule: false, schedule: "cosine" });
const NAMES = ["Learned", "Fixed, weak", "Fixed cosine"];
const FORECAST: Setting = { sample: "co2-concentration.csv", column: "CO2", row: 700 };
const START = alphaBars(makeBetas("linear", SMALL.steps, 1e-5, SMALL.lastBeta));

/** The step by which flatness has made 90% of its climb. */
function climbed(staged: Staged): Point {
  const flatness = flatnessIn(lastRun(staged).picture);
  const step = flatness.findIndex((value) => value - flatness[0] >= 0.9 * (flatness[50] - flatness[0]));
  return { x: step, y: flatness[step], text: `90% done at step ${step}` };
}

const learnedBars = (staged: Staged): number[] =>
  alphaBars((lastRun(staged).probes.schedule.at(-1) as ScheduleUpdate).betas);

function signalChart(learned: boolean): Shown {
  const line = { type: "line", x: range(START.length), width: 2.4 } as const;
  const shown = (staged: Staged): number[] => (learned ? learnedBars(staged) : START);
  return {
    kind: "chart",
    chart: (staged) => ({
      title: "The signal left, step by step",
      hint: "The share of the variance that is still signal, ᾱ.",
      x: { label: "Step", whole: true },
      y: { percent: true, domain: [0, 1] },
      marks: [
        { ...line, y: START, ink: "guide", label: "Start" },
        ...(learned ? [{ ...line, y: shown(staged), ink: "noise", label: "Learned" } as const] : []),
      ],
      notes: [
        { x: 6, y: START[6], text: "Start", ink: "guide" },
        ...(learned ? [{ x: 4, y: shown(staged)[4], text: "Learned", ink: "noise", side: "left" } as const] : []),
      ],
    }),
    point: (staged) => ({ x: 10, y: shown(staged)[10], text: `${formatPercent(shown(staged)[10])} left at the end` }),
  };
}

export const schedules: Lesson = {
  id: "schedules",
  title: "Why the schedule matters",
  summary: "Wasted steps, how StaTS learns a schedule, and what a fair test of it finds.",
  pages: [
    {
      title: "Steps that do nothing",
      text: "Each step costs a pass through the network, so each should do its share. The straight line marks an even pace. Once flatness is that of white noise, further steps only turn noise into other noise.",
      scene: {
        ...SEA,
        ...NOISING,
        schedule: "cosine",
        pictures: [{ kind: "flatness", point: climbed }, { kind: "schedule" }],
      },
      question: {
        prompt: "this is the cosine schedule. With the linear one, when is 90% of the climb done?",
        options: ["With over a third of the steps to go", "Only near the end"],
        reveal: { schedule: "linear" },
        measure(staged): Finding {
          const step = climbed(staged).x;
          return { answer: bracketOf(step / 50, 2 / 3), text: `It is done at step ${step} of 50.` };
        },
        expected: 0,
        why: "The rest does little on these data. Drag the rings on the schedule's curve, and try to make flatness keep an even pace.",
      },
    },
    {
      title: "StaTS learns its own",
      text: "StaTS treats the noise of each step as a weight to be learned. It wants the last step white and the climb straight, and four smaller terms keep the curve tame. Here it forecasts carbon dioxide, starting from ten weak steps.",
      scene: { ...FORECAST, runs: [], pictures: [signalChart(false)] },
      question: {
        prompt: "which way will it bend the schedule?",
        options: ["Towards more noise", "Towards less noise"],
        reveal: { runs: [LEARNED], pictures: [signalChart(true)] },
        measure(staged): Finding {
          const [first, last] = [START[10], learnedBars(staged)[10]];
          return {
            answer: Number(last >= first),
            text: `The signal left at the last step went from ${formatPercent(first)} to ${formatPercent(last)}.`,
          };
        },
        expected: 0,
        why: "The last state was far from white, so learning added noise.",
        equation: [
          { tex: "\\beta", meaning: "The schedule that is learned", lights: "Learned", ink: "noise" },
          "= \\arg\\min",
          { tex: "L_\\text{end}", meaning: "End as white noise", ink: "guide" },
          "+",
          { tex: "L_\\text{progress}", meaning: "Climb in a straight line", ink: "guide" },
          "+ \\dots",
        ],
      },
    },
    {
      title: "The paper's control",
      text: "The paper trains the same network again, but keeps the weak schedule that it started from. That network only ever sees half-noised data, and must then forecast from pure noise.",
      scene: {
        ...FORECAST,
        runs: [LEARNED],
        pictures: [
          { kind: "answer", title: "The forecast with the learned schedule", point: inGap(0, "A year ahead") },
        ],
      },
      question: {
        prompt: "which one forecasts better?",
        options: ["The learned schedule", "There is little in it", "The weak, fixed schedule"],
        reveal: { runs: [LEARNED, WEAK], pictures: [scoreBars("crps", NAMES.slice(0, 2), 0, "Learned wins")] },
        measure({ runs }): Finding {
          const [own, other] = runs.map((run) => scoreOf(run, "crps"));
          return {
            answer: bracketOf(own / other, 0.9, 1.1),
            text: `The CRPS is ${formatScore(own)} learned, and ${formatScore(other)} fixed.`,
          };
        },
        expected: 0,
        why: "But is that learning, or only reaching noise? A control that is broken in another way proves little.",
      },
    },
    {
      title: "A fair control",
      text: "The cosine schedule is fixed too, and knows nothing of these data. But it does end in pure noise.",
      scene: {
        ...FORECAST,
        runs: [LEARNED, WEAK],
        pictures: [scoreBars("crps", NAMES.slice(0, 2), 1, "This one never reaches noise")],
      },
      question: {
        prompt: "how does a fixed cosine do against the learned schedule?",
        options: ["Clearly worse", "As well, or better"],
        reveal: { runs: [LEARNED, WEAK, COSINE], pictures: [scoreBars("crps", NAMES, 2, "The fair control")] },
        measure({ runs }): Finding {
          const [own, , fair] = runs.map((run) => scoreOf(run, "crps"));
          const simple = formatScore(scoreOf(runs[0], "crps", "baseline"));
          return {
            answer: Number(fair < 1.1 * own),
            text: `The CRPS is ${formatScore(fair)} with the cosine, and ${formatScore(own)} learned. The best simple forecast scores ${simple}.`,
          };
        },
        expected: 1,
        why: "On this short run, the gain came from reaching noise, which needs no learning. Always ask what an idea was compared with.",
      },
    },
  ],
};
