import { formatPercent } from "../../../chart/format.ts";
import { alphaBars } from "../../../diffusion/schedule.ts";
import { scheduleUpdates } from "../../views/models/common/ScheduleProgress.tsx";
import type { Finding, Lesson, Scene } from "../lesson.ts";
import { bracketOf, flatnessIn, scoreOf, two } from "../measures.ts";
import { HOURLY } from "./noise.ts";

const SMALL = { trainSteps: 300, steps: 10, window: 48, width: 32, batch: 16, scheduleSteps: 40 };
const learned = { task: "forecast", model: "stats", horizon: 24, settings: SMALL } as const;
const fixed = { ...learned, settings: { ...SMALL, learnSchedule: false } };
const FORECAST: Scene = {
  sample: "co2-concentration.csv",
  mask: "none",
  row: 700,
  runs: [{ task: "forecast", horizon: 24 }],
};

export const schedules: Lesson = {
  id: "schedules",
  title: "Why the schedule matters",
  summary: "Wasted steps, and how StaTS learns a better schedule.",
  pages: [
    {
      title: "Steps that do nothing",
      text: "Each step costs a pass through the network, so each should do its share. The straight target line in the flatness picture marks an even pace. Once flatness is at the ceiling, further steps only turn noise into other noise.",
      scene: { ...HOURLY, schedule: "cosine" },
      question: {
        prompt: "this is the cosine schedule. With the linear one, when is 90% of the climb done?",
        options: ["With over a third of the steps to go", "Only near the end"],
        reveal: { schedule: "linear", level: 0.5 },
        measure({ picture }): Finding {
          const flatness = flatnessIn(picture);
          const steps = flatness.length - 1;
          const step = flatness.findIndex((value) => value - flatness[0] >= 0.9 * (flatness[steps] - flatness[0]));
          return { answer: bracketOf(step / steps, 2 / 3), text: `It is done at step ${step} of ${steps}.` };
        },
        expected: 0,
        why: "The rest is wasted on these data. Drag the rings on the schedule's curve, and try to make flatness follow the target.",
      },
    },
    {
      title: "StaTS learns its own",
      text: "StaTS treats the noise of each step as a weight to be learned. It wants the last step white and the climb straight, and four smaller terms keep the curve tame. Here it forecasts carbon dioxide, starting from ten weak steps, which leave over half of the signal.",
      scene: FORECAST,
      equation: [
        "\\min_\\beta",
        { tex: "L_\\text{end}", meaning: "End as white noise", lights: "White noise", ink: "guide" },
        "+",
        { tex: "L_\\text{progress}", meaning: "Climb in a straight line", lights: "Even pace", ink: "baseline" },
        "+",
        { tex: "L_\\text{smooth}", meaning: "Keep neighbouring steps alike", lights: "Learned", ink: "noise" },
        "+ \\dots",
      ],
      question: {
        prompt: "which way will it bend the schedule?",
        options: ["Towards more noise", "Towards less noise"],
        reveal: { runs: [learned], view: "inside" },
        measure({ runs: [run] }): Finding {
          const updates = scheduleUpdates(run);
          const [first, last] = [updates[0], updates[updates.length - 1]].map(
            ({ betas }) => alphaBars(betas)[betas.length],
          );
          return {
            answer: Number(last >= first),
            text: `The signal left at the last step went from ${formatPercent(first)} to ${formatPercent(last)}.`,
          };
        },
        expected: 0,
        why: "The last state was far from white, so the first term pushed every step up.",
      },
    },
    {
      title: "Does it help",
      text: "A forecast always starts from pure noise. A network that only ever saw half-noised data in training has never met that. The ablation trains the same network, but keeps the weak schedule. A lower CRPS is better.",
      scene: { ...FORECAST, runs: [learned], view: "compare" },
      question: {
        prompt: "which one forecasts better?",
        options: ["The learned schedule", "There is little in it", "The fixed schedule"],
        reveal: { runs: [learned, fixed] },
        measure({ runs }): Finding {
          const [own, other] = runs.map((run) => scoreOf(run, "crps"));
          return {
            answer: bracketOf(own / other, 0.95, 1.05),
            text: `The CRPS is ${two(own)} learned, and ${two(other)} fixed.`,
          };
        },
        expected: 0,
        why: "Carbon dioxide keeps rising. The fixed network learned to read that rise off the leftover signal, which a forecast lacks. On data with no trend there is less in it. And see the leaderboard: after seconds of training, ridge regression beats both.",
      },
    },
  ],
};
