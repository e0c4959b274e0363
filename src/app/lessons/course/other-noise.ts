import { formatPercent } from "../../../chart/format.ts";
import type { Experiment } from "../../../engine/experiment.ts";
import type { DecomposedProbe } from "../../../models/forecasters/decomposed-forward/probe.ts";
import { correlation } from "../../../numeric/summary.ts";
import { frameColumn } from "../../views/diffusion/frames.ts";
import type { Finding, Lesson, Point, Staged } from "../lesson.ts";
import { bracketOf, flatnessIn, lastRun, spectraIn, traceIn, two, windowIn } from "../measures.ts";
import { at, atPeak, NOISING, SEA, type Setting } from "../scenery.ts";

/** Only the forward process matters here, so the networks barely train. */
function forecasting(model: string, settings: Experiment["settings"] = {}): Setting {
  return { ...SEA, ...NOISING, row: 650, runs: [{ task: "forecast", horizon: 24, draws: 3, model, settings }] };
}

const STAGED = forecasting("decomposed-forward", { trainSteps: 60, window: 48, blocks: 2 });
const CORRELATED = forecasting("process-diffusion", { trainSteps: 60, sampleSteps: 3 });
const PENGUINS: Setting = {
  ...NOISING,
  sample: "penguins.csv",
  mask: "point:0.1",
  column: "Flipper Length (mm)",
  up: "Body Mass (g)",
};
const LATENT = {
  model: "latent-diffusion",
  draws: 3,
  settings: { autoencoderSteps: 300, trainSteps: 200, compare: false },
};

function noisedAhead(staged: Staged): Point {
  const { x, middle, steps, forwardAt } = windowIn(lastRun(staged));
  return { x: x[middle], y: forwardAt(0.3 * steps)[middle], text: "Noised, and still a curve" };
}

function lastFlatness(staged: Staged): Point {
  const flatness = flatnessIn(lastRun(staged).picture);
  return { x: flatness.length - 1, y: flatness[flatness.length - 1], text: "Pure noise, yet smooth" };
}

export const otherNoise: Lesson = {
  id: "other-noise",
  title: "Other ways to add noise",
  summary: "In stages, in smooth curves, or on a short code of each row.",
  pages: [
    {
      title: "In stages",
      text: "So far, every step noised everything alike. That is a choice. This model first splits a window into components, such as the yearly wave and the rest, and then noises one at a time. Only the noising matters here, so the networks in this lesson barely train.",
      scene: {
        ...SEA,
        ...NOISING,
        level: 0.4,
        pictures: [{ kind: "stage", point: atPeak(0.4, "So far: every wave is noised at once") }],
      },
      question: {
        prompt: "denoising undoes the stages from last to first. Which component should be noised first?",
        options: ["The weakest", "The strongest"],
        reveal: { ...STAGED, level: 0.4, pictures: [{ kind: "lanes", point: at(-12, 0, "The first to go", "below") }] },
        measure({ runs: [{ picture, feature }] }): Finding {
          const shares = (traceIn(picture).probe as DecomposedProbe).estimatedShares[feature];
          const [first, last] = [shares[0], shares[shares.length - 1]];
          return {
            answer: Number(first > last),
            text: `The first stage takes a component with ${formatPercent(first)} of the variance, and the last one with ${formatPercent(last)}.`,
          };
        },
        expected: 0,
        why: "The strongest then lasts longest and is rebuilt first, so the outline of a forecast is settled before its details.",
      },
    },
    {
      title: "In smooth curves",
      text: "White noise makes each moment jump by itself, which no temperature does. Process diffusion adds noise in which nearby moments move together, so a noised series is still a curve.",
      scene: { ...CORRELATED, level: 0.3, pictures: [{ kind: "stage", point: noisedAhead }] },
      equation: [
        { tex: "x_t", meaning: "The series at step t", lights: "Noised", ink: "noise" },
        "= \\sqrt{\\bar\\alpha_t}",
        { tex: "x_0", meaning: "The clean series", lights: "Data", ink: "guide" },
        "+ \\sqrt{1-\\bar\\alpha_t}\\,L",
        {
          tex: "\\varepsilon",
          meaning: "White noise, which L smooths into a curve",
          ink: "guide",
        },
      ],
      question: {
        prompt: "where does flatness end, when only this noise is left?",
        options: ["Far below white noise", "Near white noise, as before"],
        reveal: { level: 1, pictures: [{ kind: "stage" }, { kind: "flatness", point: lastFlatness }] },
        measure({ runs: [{ picture }] }): Finding {
          const [last, { white }] = [flatnessIn(picture).at(-1) ?? 0, spectraIn(picture)];
          return {
            answer: bracketOf(last / white, 0.75),
            text: `It ends at ${two(last)}, where white noise averages ${two(white)}.`,
          };
        },
        expected: 0,
        why: "The end need not be white. It need only be something that we can draw without the data.",
      },
    },
    {
      title: "On a code",
      text: "Penguins with long flippers are heavy. Ordinary noise, shown here at its last step, has wiped that tie out. Latent diffusion first learns to squeeze each row into a short code, noises the codes, and decodes them.",
      scene: {
        ...PENGUINS,
        level: 1,
        pictures: [{ kind: "stage", point: at(222, 3300, "Long flippers, yet light: no penguin") }],
      },
      question: {
        prompt: "when codes of pure noise are decoded, are flippers and mass still tied?",
        options: ["No: noise is noise", "Yes"],
        reveal: {
          runs: [LATENT],
          pictures: [{ kind: "stage", point: at(218, 5100, "Long flippers are still heavy") }],
        },
        measure({ runs: [{ picture }] }): Finding {
          const { forward } = traceIn(picture);
          const [length, mass] = [PENGUINS.column, PENGUINS.up].map((column) => [
            ...frameColumn(
              picture,
              forward[forward.length - 1],
              picture.data.features.findIndex(({ name }) => name === column),
            ),
          ]);
          const tie = correlation(length, mass);
          return { answer: bracketOf(tie, 0.4), text: `Their correlation is ${two(tie)}.` };
        },
        expected: 1,
        why: "The decoder can only make things like penguins. It holds much of what there is to know, which leaves the diffusion a smaller job.",
      },
    },
  ],
};
