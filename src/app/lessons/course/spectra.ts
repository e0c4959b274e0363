import { formatPercent } from "../../../chart/format.ts";
import { mean } from "../../../numeric/summary.ts";
import type { Finding, Lesson, Point, Shown, Staged } from "../lesson.ts";
import { bracketOf, flatnessIn, lastRun, spectraIn, two } from "../measures.ts";
import { NOISING, SEA } from "../scenery.ts";

const YEAR = 1 / 12;

/** On the spectrum at a step, at so many cycles per row. */
function wave(step: number, cycles: number, text: string, side?: Point["side"]): Shown {
  const point = (staged: Staged): Point => {
    const { forward, length } = spectraIn(lastRun(staged).picture);
    return { x: cycles, y: forward[step].shares[Math.round(cycles * length) - 1], text, side };
  };
  return { kind: "spectrum", point };
}

function flatnessAt(step: number, words: string): Shown {
  const point = (staged: Staged): Point => {
    const y = flatnessIn(lastRun(staged).picture)[step];
    return { x: step, y, text: `${words} ${two(y)}` };
  };
  return { kind: "flatness", point };
}

export const spectra: Lesson = {
  id: "spectra",
  title: "Spectra and flatness",
  summary: "What noise erases first, and one number that tracks it.",
  pages: [
    {
      title: "A series as a sum of waves",
      text: "The spectrum shows how a series' power is shared among waves, slow on the left and fast on the right. Its peak is the year: one cycle in 12 rows. White noise has no favourite. On average it adds the same power to every wave.",
      scene: { ...SEA, ...NOISING, pictures: [wave(0, YEAR, "The year", "below"), { kind: "stage" }] },
      question: {
        prompt: "every wave gets the same dose of noise. Which are drowned first?",
        options: ["The strong, slow ones", "All at the same step", "The weak, fast ones"],
        reveal: { level: 0.2, pictures: [wave(10, 0.375, "Mostly noise already"), { kind: "stage" }] },
        measure(staged): Finding {
          const { forward, length } = spectraIn(lastRun(staged).picture);
          const [fast, year] = [
            (all: number[]) => mean(all.slice(all.length / 2)),
            (all: number[]) => all[length * YEAR - 1],
          ].map((part) => part(forward[10].shares) / part(forward[0].shares));
          const text = `By step 10 the faster half has ${Math.round(fast)} times its own share of the power, while the year keeps ${formatPercent(year)} of its share.`;
          return { answer: bracketOf(fast / year, 0.5, 2), text };
        },
        expected: 2,
        why: "The same dose is nothing to a strong wave, and swamps a weak one. Fine detail is lost first, and so it is the last to come back.",
      },
    },
    {
      title: "One number for it",
      text: "Flatness divides the geometric mean of the power by its ordinary mean. One towering peak gives nearly 0. A perfectly level spectrum gives 1.",
      scene: { ...SEA, ...NOISING, level: 0.2, pictures: [wave(10, YEAR, "One peak keeps flatness low", "below")] },
      equation: [
        "\\mathrm{flatness} = \\exp(\\mathrm{mean}\\,\\log",
        { tex: "P_f", meaning: "The power of each wave", lights: "Noised", ink: "noise" },
        ")\\,/\\,\\mathrm{mean}\\,P_f",
      ],
      question: {
        prompt: "how flat is the last step, which is pure noise?",
        options: ["Under 0.3", "Well short of 1", "1, or as good as"],
        reveal: { level: 1, pictures: [{ kind: "spectrum" }, flatnessAt(50, "It ends at")] },
        measure(staged): Finding {
          const { picture } = lastRun(staged);
          const last = flatnessIn(picture)[50];
          return {
            answer: bracketOf(last, 0.3, 0.9),
            text: `It ends at ${two(last)}. Windows of white noise average ${two(spectraIn(picture).white)}.`,
          };
        },
        expected: 1,
        why: "White noise is level only on average: one window of it has chance peaks and dips. The dashed line is an average too, so a curve may end on either side of it.",
      },
    },
    {
      title: "Rougher data",
      text: "A month's mean of the sea is very smooth. Next come single days of Seattle's weather, with their storms and showers.",
      scene: { ...SEA, ...NOISING, pictures: [{ kind: "stage" }, flatnessAt(0, "The sea starts at")] },
      question: {
        prompt: "where does the flatness of daily weather start, before any noise?",
        options: ["Near 0 as well", "Well above 0"],
        reveal: {
          sample: "seattle-weather.csv",
          column: "wind",
          row: 547,
          pictures: [{ kind: "stage" }, flatnessAt(0, "The weather starts at")],
        },
        measure(staged): Finding {
          const [first] = flatnessIn(lastRun(staged).picture);
          return { answer: bracketOf(first, 0.1), text: `Over its rain, heat and wind, it starts at ${two(first)}.` };
        },
        expected: 1,
        why: "Weather is partly noise already. Each data set has its own road to white noise, which is why one schedule does not suit them all.",
      },
    },
  ],
};
