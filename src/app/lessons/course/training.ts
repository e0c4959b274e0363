import { formatScore } from "../../../chart/format.ts";
import { LacunaError } from "../../../errors.ts";
import type { SlowStep } from "../../../models/series/csdi/slow-step.ts";
import { correlation } from "../../../numeric/summary.ts";
import type { Finding, Lesson, Scene, Staged } from "../lesson.ts";
import { bracketOf, two } from "../measures.ts";
import { HOURLY } from "./noise.ts";

const LATER = 300;
const showing = (parts: number, after = 0): Scene => ({ ...HOURLY, slowStep: { after, parts } });

function stepIn({ slowStep }: Staged): SlowStep {
  if (!slowStep) throw new LacunaError("There is no training step to measure.");
  return slowStep;
}

export const training: Lesson = {
  id: "training",
  title: "One training step in slow motion",
  summary: "Hide, noise, guess, nudge: what a network does all day.",
  pages: [
    {
      title: "Make an exercise",
      text: "This is the very first step of a real CSDI network. It cuts a window from the file and hides some values that it knows. Then it picks a noise level, and noises only those.",
      scene: showing(2),
      equation: [
        { tex: "x_t", meaning: "What the network is given in the gaps", lights: "Noised", ink: "noise" },
        "= \\sqrt{\\bar\\alpha_t}",
        { tex: "x_0", meaning: "The hidden values", lights: "Hidden truth", ink: "truth" },
        "+ \\sqrt{1-\\bar\\alpha_t}\\,\\varepsilon",
      ],
    },
    {
      title: "Guess the noise",
      text: "The network sees the visible values, the noised ones and the level. It must say what noise was added; take that away and the data are left. The noise has a variance of 1.",
      scene: showing(2),
      question: {
        prompt: "what mean squared error will an untrained network make?",
        options: ["Nearly 0", "About 1", "Over 10"],
        reveal: showing(3),
        measure(staged): Finding {
          const { loss } = stepIn(staged).before;
          return { answer: bracketOf(loss, 0.4, 3), text: `Its loss is ${formatScore(loss)}.` };
        },
        expected: 1,
        why: "It starts by guessing 0 everywhere, so its error is the noise itself. Any loss under 1 is something learned.",
      },
    },
    {
      title: "Move the weights",
      text: "Calculus tells, for every weight at once, which way lowers the loss. Each then takes one small step that way.",
      scene: showing(3),
      equation: [
        { tex: "L", meaning: "The loss: the mean of the squared errors", lights: "Error", ink: "warning" },
        "= \\mathrm{mean}\\,(",
        { tex: "\\varepsilon", meaning: "The noise that was added", lights: "Noise added", ink: "noise" },
        "-",
        { tex: "\\varepsilon_\\theta(x_t, t)", meaning: "The network's guess", lights: "Guess", ink: "imputed" },
        ")^2",
      ],
      question: {
        prompt: "what does one step do to the loss on this same exercise?",
        options: ["It falls to nearly 0", "It falls a little", "It rises"],
        reveal: showing(5),
        measure(staged): Finding {
          const { before, after } = stepIn(staged);
          return {
            answer: bracketOf(after.loss / before.loss, 0.3, 1),
            text: `It went from ${formatScore(before.loss)} to ${formatScore(after.loss)}.`,
          };
        },
        expected: 1,
        why: "The slope holds only nearby, so steps are small. Only the last layer moved this time: it starts at 0, and passes nothing back until it has.",
      },
    },
    {
      title: "Again and again",
      text: `Now it takes ${LATER} such steps, on other windows, and meets our exercise afresh.`,
      scene: showing(5),
      question: {
        prompt: "noise is random. Can the network guess it at all?",
        options: ["No better than before", "Yes, it follows the noise closely"],
        reveal: showing(6, LATER),
        measure(staged): Finding {
          const { noise, before, visible } = stepIn(staged);
          const [added, guessed] = [noise, before.guess].map((values) =>
            [...values].filter((_, row) => visible[row] === 0),
          );
          const tie = correlation(added, guessed);
          return { answer: bracketOf(tie, 0.6), text: `Its guess has a correlation of ${two(tie)} with the noise.` };
        },
        expected: 1,
        why: "It has learned what temperatures look like. Whatever does not fit them must be the noise, so guessing noise is knowing the data.",
      },
    },
  ],
};
