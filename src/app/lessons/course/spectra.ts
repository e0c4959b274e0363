import { formatPercent } from "../../../chart/format.ts";
import { mean } from "../../../numeric/summary.ts";
import type { Finding, Lesson, Scene } from "../lesson.ts";
import { bracketOf, flatnessIn, spectraIn, two } from "../measures.ts";
import { HOURLY } from "./noise.ts";

export const DAILY: Scene = { sample: "seattle-weather.csv", mask: "block:0.2", column: "temp_max", row: 547 };

export const spectra: Lesson = {
  id: "spectra",
  title: "Spectra and flatness",
  summary: "What noise erases first, and one number that tracks it.",
  pages: [
    {
      title: "A series as a sum of waves",
      text: "The spectrum, at the lower left, shows how the power is shared among waves, slow on the left and fast on the right. Its peak near 0.04 cycles per row is the day: one cycle in 24 hours. White noise has no favourite, so its spectrum is level.",
      scene: HOURLY,
      question: {
        prompt: "as a little noise comes in, where does the spectrum change most?",
        options: ["Among the slow waves", "Everywhere alike", "Among the fast waves"],
        reveal: { level: 0.2 },
        measure({ picture }): Finding {
          const { forward } = spectraIn(picture);
          const [before, after] = [forward[0], forward[10]].map(({ shares }) =>
            shares.slice(shares.length / 2).reduce((sum, share) => sum + share),
          );
          const text = `By step 10 the faster half holds ${formatPercent(after, 2)} of the power, ${Math.round(after / before)} times its share before.`;
          return { answer: bracketOf(after / before, 0.5, 2), text };
        },
        expected: 2,
        why: "Noise adds the same power everywhere, which swamps the weak waves first. Fine detail is lost first, and so it is the last to come back.",
      },
    },
    {
      title: "One number for it",
      text: "Flatness divides the geometric mean of the power by its ordinary mean. One towering peak gives nearly 0. A perfectly level spectrum gives 1.",
      scene: { ...HOURLY, level: 0.2 },
      equation: [
        { tex: "\\mathrm{SF}(x_t)", meaning: "The flatness of the noised series", lights: "Forward", ink: "noise" },
        "=",
        "\\dfrac{\\exp\\,\\mathrm{mean}_f \\log P_f}{\\mathrm{mean}_f\\, P_f}",
        "\\to",
        {
          tex: "\\mathrm{SF}(\\varepsilon)",
          meaning: "The flatness of noise alone",
          lights: "White noise",
          ink: "guide",
        },
      ],
      question: {
        prompt: "how flat is the last step, which is pure noise?",
        options: ["Under 0.5", "High, but short of 1", "1, or as good as"],
        reveal: { level: 1 },
        measure({ picture }): Finding {
          const last = flatnessIn(picture).at(-1) ?? 0;
          return {
            answer: bracketOf(last, 0.5, 0.97),
            text: `It ends at ${two(last)}; noise of this shape averages ${two(spectraIn(picture).white)}.`,
          };
        },
        expected: 1,
        why: "White noise is level only on average. One window of it has chance peaks and dips, so the dashed ceiling is the most that a schedule can reach.",
      },
    },
    {
      title: "Rougher data",
      text: "So far the data were averages over many years, which are very smooth. Next come real days, with their storms and showers.",
      scene: HOURLY,
      question: {
        prompt: "where does the flatness of real daily weather start, before any noise?",
        options: ["Near 0 as well", "Well above 0"],
        reveal: DAILY,
        measure({ picture }): Finding {
          const flatness = flatnessIn(picture);
          return {
            answer: bracketOf(flatness[0], 0.1),
            text: `It starts at ${two(flatness[0])}, and averages ${two(mean(flatness))} over the steps.`,
          };
        },
        expected: 1,
        why: "Weather is partly noise already. Each data set has its own road to white noise, which is why one schedule does not suit them all.",
      },
    },
  ],
};
