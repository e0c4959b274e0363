import { formatPercent } from "../../../chart/format.ts";
import { alphaBars } from "../../../diffusion/schedule.ts";
import { correlation } from "../../../numeric/summary.ts";
import { frameColumn } from "../../views/diffusion/frames.ts";
import type { Finding, Lesson, Scene } from "../lesson.ts";
import { bracketOf, traceIn, two } from "../measures.ts";

export const HOURLY: Scene = {
  sample: "seattle-weather-hourly-normals.csv",
  mask: "block:0.25:12",
  column: "temperature",
  row: 4560,
};

export const noise: Lesson = {
  id: "noise",
  title: "Noise destroys a signal",
  summary: "Fifty small steps turn any series into the same plain noise.",
  pages: [
    {
      title: "Four days, dissolving",
      text: "The first picture is Seattle's temperature, hour by hour. Diffusion turns the signal down and mixes random noise in, a little at each step. No learning is needed for that. The hard part, on the right, is going back.",
      scene: { ...HOURLY, playing: true },
      equation: [
        { tex: "x_t", meaning: "The series at step t", lights: "Noised", ink: "noise" },
        "=",
        { tex: "\\sqrt{\\bar\\alpha_t}", meaning: "How much signal is left", lights: "Signal left", ink: "observed" },
        { tex: "x_0", meaning: "The clean series", lights: "Data", ink: "guide" },
        "+",
        {
          tex: "\\sqrt{1-\\bar\\alpha_t}\\,\\varepsilon",
          meaning: "All the noise added so far",
          lights: "Noise added, β",
          ink: "noise",
        },
      ],
    },
    {
      title: "Small steps add up",
      text: "The schedule, at the lower right, says how much noise each step adds. Each takes its share of what the last one left, as interest compounds.",
      scene: HOURLY,
      question: {
        prompt: "up to step 25, no step replaces more than 13% of the variance. How much signal is left there?",
        options: ["Under half", "Between half and three quarters", "Over three quarters"],
        reveal: { level: 0.5 },
        measure({ picture }): Finding {
          const left = alphaBars(traceIn(picture).betas ?? [])[25];
          return {
            answer: bracketOf(left, 0.5, 0.75),
            text: `At step 25, ${formatPercent(left)} of the variance is signal.`,
          };
        },
        expected: 0,
        why: "The shares that each step keeps are multiplied, and many numbers a little under 1 make a small one.",
      },
    },
    {
      title: "The last step",
      text: "A correlation of 1 means that two lines rise and fall together. At 0, one says nothing about the other.",
      scene: { ...HOURLY, level: 0.5 },
      question: {
        prompt: "how does the line at step 50 correlate with the clean one?",
        options: ["Hardly at all", "About 0.5: a trace remains", "Nearly 1: it is only rougher"],
        reveal: { level: 1 },
        measure({ picture, feature }): Finding {
          const { forward } = traceIn(picture);
          const [first, last] = [forward[0], forward[forward.length - 1]].map((frame) => [
            ...frameColumn(picture, frame, feature),
          ]);
          const tie = correlation(first, last);
          return { answer: bracketOf(Math.abs(tie), 0.25, 0.75), text: `The correlation is ${two(tie)}.` };
        },
        expected: 0,
        why: "Every series ends as the same plain noise. That is the point: noise is easy to make, so a model can start there and work back to data.",
      },
    },
    {
      title: "Try it",
      text: "Drag the slider under the pictures. Find the last step at which you can still count the days. Then choose the column pressure, above the pictures: its daily wave is smaller, so it drowns sooner.",
      scene: { ...HOURLY, level: 0.2 },
    },
  ],
};
