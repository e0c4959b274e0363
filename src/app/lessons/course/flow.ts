import { formatPercent } from "../../../chart/format.ts";
import { mean, median, range } from "../../../numeric/summary.ts";
import type { Finding, Lesson, Point, Staged, StagedPlane } from "../lesson.ts";
import { bracketOf, pairsIn, shareOf, two } from "../measures.ts";
import { at, NOISING, plane } from "../scenery.ts";

const FLOW = { shape: "moons", method: "flow" } as const;
const WAYS = "The whole ways of 40 particles, each with a dot at its end.";

/** For each particle, the length of its way and the distance between its ends. */
function waysIn({ film: { places } }: StagedPlane): { length: number; chord: number }[] {
  const frames = places.map(pairsIn);
  const between = (from: number, to: number, own: number): number =>
    Math.hypot(frames[from][own][0] - frames[to][own][0], frames[from][own][1] - frames[to][own][1]);
  return range(frames[0].length).map((own) => ({
    length: range(frames.length - 1).reduce((sum, step) => sum + between(step, step + 1, own), 0),
    chord: between(0, frames.length - 1, own),
  }));
}

function particle(of: number, step: number, text: string): (staged: Staged) => Point {
  return ({ planes }) => ({
    x: planes[of].film.places[step][2],
    y: planes[of].film.places[step][3],
    text,
    side: "below",
  });
}

export const flow: Lesson = {
  id: "flow",
  title: "Flow matching",
  summary: "Straight lines from data to noise, and why the way back still bends.",
  pages: [
    {
      title: "Straight lines",
      text: "Flow matching needs no schedule. It pairs a point of the data with a random noise, and joins them by a straight line. A network is shown a place on the line, and learns its velocity, ε − x₀. To draw, start from noise and go against the learned velocity.",
      scene: {
        planes: [FLOW],
        ...NOISING,
        level: 1,
        pictures: [
          plane(
            0,
            "What it trains on",
            "40 pairs: from a point of the data to a noise.",
            ["Paths"],
            particle(0, 40, "The noise at the end of one line"),
          ),
        ],
      },
      equation: [
        { tex: "x_t", meaning: "A place on the line", lights: "Paths", ink: "noise" },
        "= (1-t)",
        { tex: "x_0", meaning: "A point of the data", lights: "Data", ink: "series2" },
        "+ t\\,\\varepsilon",
      ],
      question: {
        prompt: "all the lines that it learns from are straight. Are the ways of its draws?",
        options: ["Yes", "No, they bend"],
        reveal: {
          direction: "reverse",
          level: 0,
          pictures: [plane(0, "How it draws", WAYS, ["Paths"], particle(0, 20, "In towards the middle, then out"))],
        },
        measure({ planes: [own] }): Finding {
          const ways = waysIn(own);
          const detour = mean(ways.map(({ length }) => length)) / mean(ways.map(({ chord }) => chord)) - 1;
          return {
            answer: bracketOf(detour, 0.05),
            text: `They are ${formatPercent(detour)} longer than straight lines.`,
          };
        },
        expected: 1,
        why: "Many lines cross at each place, and the best that a network can learn there is their mean. It changes along the way, so the path turns.",
      },
    },
    {
      title: "One step",
      text: "A straight way could be taken in one step, however long. That is the hope behind flow matching.",
      scene: {
        planes: [FLOW],
        level: 1,
        pictures: [
          plane(
            0,
            "Before the step",
            "600 particles of pure noise.",
            ["Particles"],
            particle(0, 40, "Where will this one land?"),
          ),
        ],
      },
      question: {
        prompt: "where do the particles land after one whole step?",
        options: ["All on one spot", "Roughly on the moons", "Still scattered like noise"],
        reveal: {
          planes: [{ ...FLOW, steps: 1 }],
          level: 0,
          pictures: [plane(0, "After one step", WAYS, ["Paths"], at(0, 0, "The mean of the data"))],
        },
        measure({ planes: [{ film }] }): Finding {
          const ends = pairsIn(film.places[0]);
          const together = shareOf(ends, ([x, y]) => Math.hypot(x - ends[0][0], y - ends[0][1]) < 0.001);
          return { answer: Number(together < 0.99), text: `${formatPercent(together)} of them end on one spot.` };
        },
        expected: 0,
        why: "Pure noise says nothing of its partner, so the mean line leads to the mean of the data. One-step models are trained again, on pairs whose lines do not cross.",
      },
    },
    {
      title: "Is it something new",
      text: "Diffusion mixes data and noise along a quarter circle, and flow matching along a straight line. We give DDIM and the flow the same noises to start from.",
      scene: {
        planes: [FLOW],
        pictures: [plane(0, "Flow matching", WAYS, ["Paths"], particle(0, 0, "The flow ends here"))],
      },
      question: {
        prompt: "where does DDIM take the same noise?",
        options: ["To nearly the same point", "To some other point of the data"],
        reveal: {
          planes: [FLOW, { ...FLOW, method: "ddim" }],
          pictures: [
            plane(0, "Flow matching", WAYS, ["Paths"], particle(0, 0, "The flow ends here")),
            plane(1, "DDIM", "The same 40 noises.", ["Paths"], particle(1, 0, "And so does DDIM")),
          ],
        },
        measure({ planes }): Finding {
          const [own, other] = planes.map(({ film }) => pairsIn(film.places[0]));
          const apart = (shift: number): number =>
            median(
              own.map(([x, y], place) =>
                Math.hypot(x - other[(place + shift) % own.length][0], y - other[(place + shift) % own.length][1]),
              ),
            );
          return {
            answer: bracketOf(apart(0) / apart(1), 0.1),
            text: `The two ends are typically ${two(apart(0))} apart, and those of different noises ${two(apart(1))}.`,
          };
        },
        expected: 0,
        why: "They are one ODE, on another clock and scale. In the playground, one network serves both. What differs in practice is where the steps fall, and which errors training weighs most.",
      },
    },
  ],
};
