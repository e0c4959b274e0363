import type { Mark, TitledChart } from "../../../chart/spec.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { distancesTo } from "../../../plane/cloud.ts";
import { exactDenoiser } from "../../../plane/exact.ts";
import { type Mix, mixAt, scoreFrom } from "../../../plane/process.ts";
import type { Finding, Lesson, Point, Shown, Staged, StagedPlane } from "../lesson.ts";
import { bracketOf, two } from "../measures.ts";
import { at, plane } from "../scenery.ts";

const RING = { shape: "ring" } as const;
/** On the grid of arrows, inside the ring. */
const SPOT = { x: 0.88, y: 0 };
const DROP = { x: 0.5, y: 0.3, level: 0.5 };
const FIELD = "Green is the density of the noised ring. The arrows are its score.";
const SLIP = 0.1;

/** How each kind of guess is made from the clean estimate, and turned back into one. */
const TARGETS: {
  name: string;
  guess(x: number, clean: number, mix: Mix): number;
  clean(x: number, guess: number, mix: Mix): number;
}[] = [
  {
    name: "Noise",
    guess: (x, clean, mix) => (x - mix.signal * clean) / mix.noise,
    clean: (x, guess, mix) => (x - mix.noise * guess) / mix.signal,
  },
  { name: "Data", guess: (_, clean) => clean, clean: (_, guess) => guess },
  {
    name: "Velocity",
    guess: (x, clean, mix) => (mix.signal * x - clean) / mix.noise,
    clean: (x, guess, mix) => mix.signal * x - mix.noise * guess,
  },
];

/** For each target, at steps 1 to 39: how far a slip in the guess moves the estimate of the data. */
export function slipsIn({ film: { places, estimates, sampling } }: StagedPlane): number[][] {
  return TARGETS.map(({ guess, clean }) =>
    range(sampling.steps - 1).map((before) => {
      const [step, mix] = [before + 1, mixAt(sampling.method, (before + 1) / sampling.steps)];
      return mean(
        places[step].map((x, own) =>
          Math.abs(clean(x, guess(x, estimates[step][own], mix) + SLIP, mix) - estimates[step][own]),
        ),
      );
    }),
  );
}

const SLIPS: Shown = {
  kind: "chart",
  chart({ planes: [ring] }): TitledChart {
    const lines = slipsIn(ring).map(
      (y, own): Extract<Mark, { type: "line" }> => ({
        type: "line",
        x: y.map((_, step) => step + 1),
        y,
        width: 2.4,
        label: TARGETS[own].name,
        ink: (["noise", "observed", "series2"] as const)[own],
      }),
    );
    return {
      title: `What a slip of ${SLIP} does to the estimate of the data`,
      hint: "The exact denoiser's own answers, put as each kind of guess, made wrong by the same amount, and turned back.",
      x: { label: "Step", whole: true },
      y: { label: "Error in the estimate", scale: "log" },
      marks: lines,
      notes: lines.map(({ x, y, label, ink }, own) => ({
        x: x[[29, 7, 29][own]],
        y: y[[29, 7, 29][own]],
        text: `Guessing the ${label?.toLowerCase()}`,
        ink,
        side: (["left", "above", "below"] as const)[own],
      })),
    };
  },
  point: ({ planes: [ring] }) => ({
    x: 39,
    y: slipsIn(ring)[0][38],
    text: "Divided by almost no signal",
    side: "below",
  }),
};

function estimateIn({ planes: [{ journeys }] }: Staged): Point {
  const [x, y] = journeys[0].estimates[journeys[0].estimates.length - 1];
  return { x, y, text: "The best guess", side: "below" };
}

export const score: Lesson = {
  id: "score",
  title: "The score, and what a network predicts",
  summary: "Denoising is climbing the density. Noise, data and velocity are one answer in three forms.",
  pages: [
    {
      title: "Which way is up",
      text: "The data are now points on a ring. Noise blurs them into a density: a landscape, high where noisy points are likely. The score is its slope, an arrow at every place. With little noise, each arrow points at the nearest part of the ring.",
      scene: {
        planes: [RING],
        level: 0.15,
        pictures: [
          plane(0, "The score", FIELD, ["Density", "Score"], at(SPOT.x, SPOT.y, "This arrow points outwards")),
        ],
      },
      equation: [
        { tex: "s(x)", meaning: "The score: which way is up", lights: "Score", ink: "observed" },
        "= \\nabla \\log",
        { tex: "p_t(x)", meaning: "The density of the noised data", lights: "Density", ink: "noise" },
      ],
      question: {
        prompt: "with much more noise, where does the marked arrow point?",
        options: ["Inwards, at the empty middle", "Still outwards, at the ring"],
        reveal: {
          level: 0.8,
          pictures: [plane(0, "The score", FIELD, ["Density", "Score"], at(SPOT.x, SPOT.y, "Now it points inwards"))],
        },
        measure({ planes: [{ cloud }] }): Finding {
          const spot = Float32Array.of(SPOT.x, SPOT.y);
          const [little, much] = [0.15, 0.8].map((level) => {
            const mix = mixAt("ddim", level);
            return scoreFrom(exactDenoiser(cloud)(spot, mix, { colour: null, x: false }), spot, mix, false)[0];
          });
          return { answer: Number(much > 0), text: `Its slope outwards went from ${two(little)} to ${two(much)}.` };
        },
        expected: 0,
        why: "Enough blur turns a ring into one hill. That is why there are many levels of noise: the coarse ones bring a particle near, and the fine ones place it.",
      },
    },
    {
      title: "Tweedie's formula",
      text: "A denoiser is shown a noisy point, and guesses the clean one with the least squared error. Tweedie's formula says that this guess is one step along the score. So a network that learns to denoise has learned the score.",
      scene: {
        planes: [RING],
        level: DROP.level,
        pictures: [plane(0, "One noisy point", FIELD, ["Density", "Score"], at(DROP.x, DROP.y, "A noisy point"))],
      },
      question: {
        prompt: "where is the best guess of the clean point?",
        options: ["On the ring", "Inside it, where there are no data"],
        reveal: {
          planes: [{ ...RING, drops: [DROP] }],
          pictures: [
            plane(
              0,
              "One noisy point",
              "The bold arrow ends at the guess. The orange line is where small steps will take the point.",
              ["Density", "Score", "Estimate"],
              estimateIn,
            ),
          ],
        },
        measure(staged): Finding {
          const { x, y } = estimateIn(staged);
          const [distance] = distancesTo(staged.planes[0].cloud, Float32Array.of(x, y));
          return {
            answer: bracketOf(distance, 0.2),
            text: `It is ${two(distance)} from the ring, whose radius is 1.6.`,
          };
        },
        expected: 1,
        why: "The point could have come from much of the ring, and the best guess is the mean of those places. So a sampler takes only a small step, and asks again.",
        equation: [
          { tex: "\\hat x_0", meaning: "The best guess of the clean point", lights: "Estimate", ink: "observed" },
          "= \\big(x + (1-\\bar\\alpha)",
          { tex: "s(x)", meaning: "The score", lights: "Score", ink: "observed" },
          "\\big) / \\sqrt{\\bar\\alpha}",
        ],
      },
    },
    {
      title: "Noise, data or velocity",
      text: "A network may be trained to guess the noise ε, the data x₀, or the velocity v, which mixes the two. Given the noisy point, any one of them gives the others. But a real network is always a little off.",
      scene: {
        planes: [RING],
        level: 0.975,
        pictures: [
          plane(
            0,
            "Almost pure noise",
            "Blue dots are noised points of the ring, on their density.",
            ["Density", "Particles"],
            at(0, 0, "Nothing of the ring can be seen"),
          ),
        ],
      },
      equation: [
        { tex: "v", meaning: "The velocity: how x moves as the noise rises", ink: "series2" },
        "= \\sqrt{\\bar\\alpha}\\,\\varepsilon - \\sqrt{1-\\bar\\alpha}\\,x_0",
      ],
      question: {
        prompt: `in almost pure noise, each guess is off by ${SLIP}. Which gives the worst estimate of the data?`,
        options: ["Guessing the noise", "Guessing the data", "Guessing the velocity"],
        reveal: { pictures: [SLIPS] },
        measure({ planes: [ring] }): Finding {
          const slips = slipsIn(ring).map((own) => own[38]);
          return {
            answer: slips.indexOf(Math.max(...slips)),
            text: `The estimate is off by ${two(slips[0])}, ${two(slips[1])} and ${two(slips[2])}.`,
          };
        },
        expected: 0,
        why: "Guessing the noise is precise near the data, and wild far from it. The velocity is nearly as precise near the data, and never magnifies a slip.",
      },
    },
  ],
};
