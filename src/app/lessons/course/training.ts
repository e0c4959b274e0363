import { formatScore } from "../../../chart/format.ts";
import type { SlowStep } from "../../../models/series/csdi/slow-step.ts";
import { correlation, mean } from "../../../numeric/summary.ts";
import type { Finding, Lesson, Point, Scene, Shown, Staged } from "../lesson.ts";
import { bracketOf, present, two } from "../measures.ts";
import { SEA, WEIGHTS_ACROSS } from "../scenery.ts";

const LATER = 300;
/** A row in the middle gap. */
const ROW = 24;

const stepIn = (staged: Staged): SlowStep => present(staged.trainingStep, "training step");

function part(number: number, text?: string, line?: (step: SlowStep) => Float32Array): Shown {
  const point =
    text && line ? (staged: Staged): Point => ({ x: ROW + 1, y: line(stepIn(staged))[ROW], text }) : undefined;
  return { kind: "training step", part: number, point };
}

const showing = (pictures: Shown[], after = 0): Scene => ({ ...SEA, runs: [], trainingStep: after, pictures });
const NOISED = part(2, "All that it is given here", ({ noisy }) => noisy);
const GUESSED = part(3, "It guesses 0 everywhere", ({ before }) => before.guess);
const MOVED: Shown = {
  ...part(4),
  point(staged): Point {
    const last = stepIn(staged).moves.length - 1;
    return { x: (last % WEIGHTS_ACROSS) - 16, y: Math.floor(last / WEIGHTS_ACROSS), text: "Only the last layer" };
  },
};
const AGAIN = part(5, "The guess has hardly moved", ({ after }) => after.guess);

export const training: Lesson = {
  id: "training",
  title: "One training step in slow motion",
  summary: "Hide, noise, guess, nudge: what a network does all day.",
  pages: [
    {
      title: "Make an exercise",
      text: "This is the very first step of a real CSDI network. It cuts a window from the file and hides some values that it knows. Then it picks a noise level, and noises only those.",
      scene: showing([part(1, "Hidden on purpose", ({ clean }) => clean), NOISED]),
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
      scene: showing([NOISED]),
      question: {
        prompt: "what mean squared error will an untrained network make?",
        options: ["Nearly 0", "About 1", "Over 10"],
        reveal: showing([GUESSED]),
        measure(staged): Finding {
          const { loss } = stepIn(staged).before;
          return { answer: bracketOf(loss, 0.4, 3), text: `Its loss is ${formatScore(loss)}.` };
        },
        expected: 1,
        why: "It starts by guessing 0 everywhere, so its loss is the mean square of the noise. That is 1 on average, and more or less by chance in so short a window. Nothing is learned until the loss falls below this start.",
      },
    },
    {
      title: "Move the weights",
      text: "Calculus tells, for every weight at once, which way lowers the loss. Each then takes one small step that way.",
      scene: showing([GUESSED]),
      equation: [
        { tex: "L", meaning: "The loss: the mean of the squared errors", ink: "warning" },
        "= \\mathrm{mean}\\,(",
        { tex: "\\varepsilon", meaning: "The noise that was added", lights: "Noise added", ink: "noise" },
        "-",
        { tex: "\\varepsilon_\\theta(x_t, t)", meaning: "The network's guess", lights: "Guess", ink: "imputed" },
        ")^2",
      ],
      question: {
        prompt: "what does one step do to the loss on this same exercise?",
        options: ["It falls to nearly 0", "It falls a little", "It rises"],
        reveal: showing([MOVED, AGAIN]),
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
      scene: showing([AGAIN]),
      question: {
        prompt: "noise is random. Can the network guess it at all?",
        options: ["No better than before", "Yes, it follows the noise closely"],
        reveal: showing([part(3, "The guess follows the noise", ({ before }) => before.guess), part(6)], LATER),
        measure(staged): Finding {
          const { noise, before, visible } = stepIn(staged);
          const [added, guessed] = [noise, before.guess].map((values) =>
            [...values].filter((_, row) => visible[row] === 0),
          );
          const [tie, untrained] = [correlation(added, guessed), mean(added.map((value) => value ** 2))];
          return {
            answer: bracketOf(tie, 0.6),
            text: `Its guess has a correlation of ${two(tie)} with the noise, and its loss has gone from ${formatScore(untrained)} to ${formatScore(before.loss)}.`,
          };
        },
        expected: 1,
        why: "It has learned what temperatures look like. Whatever does not fit them must be the noise, so guessing noise is knowing the data.",
      },
    },
  ],
};
