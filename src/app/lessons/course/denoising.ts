import { formatPercent } from "../../../chart/format.ts";
import type { Mark, TitledChart } from "../../../chart/spec.ts";
import type { Experiment } from "../../../engine/experiment.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { featureLabel } from "../../charts/data-axes.ts";
import { frameColumn } from "../../views/diffusion/frames.ts";
import type { Finding, Lesson, Shown, StagedRun } from "../lesson.ts";
import { bracketOf, scoreOf, traceIn, windowIn } from "../measures.ts";
import { inGap, SEA_WITH_GAPS } from "../scenery.ts";

const sampling = (sampler: string, sampleSteps: number): Partial<Experiment> => ({
  settings: { sampler, sampleSteps },
});
const [DDPM, DDIM, HASTY] = [sampling("ddpm", 50), sampling("ddim", 50), sampling("ddim", 2)];
const PATHS = 8;

/** The value in the middle of the gap at steps 0 to 50, for each of some draws; or the denoiser's estimate of it. */
function pathsIn(run: StagedRun, part: "state" | "clean" = "state"): number[][] {
  const { middle } = windowIn(run);
  const frames = traceIn(run.picture).reverse.toReversed();
  return range(PATHS).map((draw) =>
    frames.map((frame) => frameColumn(run.picture, frame[part], run.feature, draw)[middle]),
  );
}

function paths(of: number, name: string, text: string): Shown {
  return {
    kind: "chart",
    chart({ runs }): TitledChart {
      const [[first, ...others], [estimate]] = [pathsIn(runs[of]), pathsIn(runs[of], "clean")];
      const line = { type: "line", x: range(first.length), ink: "imputed" } as const;
      const marks: Mark[] = [
        ...others.map((y) => ({ ...line, y, width: 1, opacity: 0.3 })),
        { ...line, y: estimate, ink: "observed", dashed: true, width: 1.8, label: "Estimate" },
        { ...line, y: first, width: 2.4, label: "One draw" },
      ];
      return {
        title: `${name}: one missing month, on its way from noise`,
        hint: `Each line is one of ${PATHS} draws. Read from left to right.`,
        x: { label: "Step", domain: [50, 0], whole: true },
        y: { label: featureLabel(runs[of].data.features[runs[of].feature]), domain: [16, 30] },
        marks,
        notes: [
          { x: 44, y: first[44], text: "One draw", ink: "imputed", side: first[44] < estimate[44] ? "below" : "above" },
          {
            x: 44,
            y: estimate[44],
            text: "Its estimate",
            ink: "observed",
            side: first[44] < estimate[44] ? "above" : "below",
          },
        ],
      };
    },
    point: ({ runs }) => ({ x: 22, y: pathsIn(runs[of])[0][22], text }),
  };
}

export const denoising: Lesson = {
  id: "denoising",
  title: "DDPM, DDIM and the number of steps",
  summary: "Two ways back from noise, and the price of a shortcut.",
  pages: [
    {
      title: "The way back",
      text: "At each step the denoiser estimates the clean value from the noisy one; it never sees the truth. The sampler keeps a share a of the noisy value and adds a share b of the estimate. The schedule sets both. DDPM then shakes in fresh noise. This model's denoiser is exact, so any fault that you see is the sampler's.",
      scene: {
        ...SEA_WITH_GAPS,
        runs: [DDPM],
        level: 0.24,
        pictures: [
          { kind: "stage", point: inGap(0.24, "The month that is followed below") },
          paths(0, "DDPM", "Pulled, and shaken"),
        ],
      },
      equation: [
        { tex: "x_{t-1}", meaning: "The draw, one step cleaner", lights: "One draw", ink: "imputed" },
        "=",
        { tex: "a\\,x_t", meaning: "The share a of the noisy value that is kept", lights: "One draw", ink: "imputed" },
        "+",
        {
          tex: "b\\,\\hat x_0",
          meaning: "A pull of strength b, to the denoiser's estimate",
          lights: "Estimate",
          ink: "observed",
        },
        "+",
        { tex: "\\sigma z", meaning: "Fresh noise; DDIM adds none", ink: "noise" },
      ],
    },
    {
      title: "Without the shaking",
      text: "DDIM uses the same denoiser, but adds no fresh noise. Its only randomness is where it starts.",
      scene: { ...SEA_WITH_GAPS, runs: [DDPM], pictures: [paths(0, "DDPM", "Fresh noise at every step")] },
      question: {
        prompt: "how far does a value travel on its way from noise, under DDIM?",
        options: ["Far less than under DDPM", "About as far", "Much farther"],
        reveal: { runs: [DDPM, DDIM], pictures: [paths(0, "DDPM", "It wanders"), paths(1, "DDIM", "It glides")] },
        measure({ runs }): Finding {
          const travelled = (path: number[]): number =>
            path.slice(1).reduce((sum, value, at) => sum + Math.abs(value - path[at]), 0);
          const [ddpm, ddim] = runs.map((run) => mean(pathsIn(run).map(travelled)));
          return {
            answer: bracketOf(ddim / ddpm, 0.5, 2),
            text: `It travels ${ddim.toFixed(0)} degrees in all, against ${ddpm.toFixed(0)}.`,
          };
        },
        expected: 0,
        why: "A smooth path can be followed in longer strides, so DDIM is the usual choice for skipping steps.",
      },
    },
    {
      title: "Two strides",
      text: "Fewer steps are faster. The band is meant to hold nine in ten of the hidden values; watch it.",
      scene: {
        ...SEA_WITH_GAPS,
        runs: [DDIM],
        pictures: [{ kind: "stage", point: inGap(0, "The draws after 50 steps") }],
      },
      question: {
        prompt: "with 2 steps in place of 50, what happens to the bands?",
        options: ["They shrink, and hold too few", "Nothing much", "They swell with leftover noise"],
        reveal: {
          runs: [DDIM, HASTY],
          pictures: [
            { kind: "stage", of: 0, title: "50 steps" },
            { kind: "stage", title: "2 steps", point: inGap(0, "The draws huddle") },
          ],
        },
        measure({ runs }): Finding {
          const [many, few] = runs.map((run) => scoreOf(run, "coverage"));
          return {
            answer: bracketOf(few - many, -0.05, 0.05),
            text: `Over the whole file they held ${formatPercent(many)} with 50 steps, and ${formatPercent(few)} with 2.`,
          };
        },
        expected: 0,
        why: "A denoiser's estimate is an average of all that the values could be. A long stride lands near that average, so the draws huddle and look surer than they are.",
      },
    },
    {
      title: "Try it",
      text: "Open Settings, change the sampler and its steps, and run. What is the fewest steps at which the bands hold 70%? The line at the bottom of the page tells.",
      scene: {
        ...SEA_WITH_GAPS,
        runs: [HASTY],
        pictures: [{ kind: "stage", point: inGap(0, "Too sure, after 2 steps") }],
      },
      controls: "model",
    },
  ],
};
