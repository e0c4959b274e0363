import { formatPercent } from "../../../chart/format.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { shareNear } from "../../../plane/cloud.ts";
import type { Finding, Lesson, Point, Staged, StagedPlane } from "../lesson.ts";
import { bracketOf, pairsIn, shareOf, two } from "../measures.ts";
import { at, plane } from "../scenery.ts";

const SDE = { shape: "spiral", method: "ddpm" } as const;
const ODE = { shape: "spiral", method: "ddim" } as const;
const SPOT = { x: -1.9, y: 1.7, level: 0.6 };
const drops = range(6).map(() => SPOT);
const PATHS = "Dots are where 600 particles end. Lines are the whole ways of a few.";
const FEW = 4;

const radii = ({ film }: StagedPlane): number[] => pairsIn(film.places[0]).map(([x, y]) => Math.hypot(x, y));
const dataRadii = ({ cloud }: StagedPlane): number[] => cloud.map(({ x, y }) => Math.hypot(x, y));

function onPath(of: number, text: string): (staged: Staged) => Point {
  return ({ planes }) => ({ x: planes[of].film.places[20][2], y: planes[of].film.places[20][3], text });
}

function atEnd(of: number, text: string): (staged: Staged) => Point {
  return ({ planes }) => ({
    x: planes[of].journeys[0].places[0][0],
    y: planes[of].journeys[0].places[0][1],
    text,
    side: "below",
  });
}

/** The greatest distance between the ends of two dropped particles. */
function scatterOf({ journeys }: StagedPlane): number {
  const ends = journeys.map(({ places }) => places[0]);
  return Math.max(...ends.flatMap((a) => ends.map((b) => Math.hypot(a[0] - b[0], a[1] - b[1]))));
}

export const ode: Lesson = {
  id: "ode",
  title: "Two roads back: SDE and ODE",
  summary: "With fresh noise or without it, the same cloud comes out.",
  pages: [
    {
      title: "Shaken, or not",
      text: "With ever smaller steps, DDPM becomes a stochastic differential equation, an SDE: follow the score, and shake. Leave out the shaking and halve the pull, and you have an ordinary one, an ODE. DDIM solves that.",
      scene: {
        planes: [SDE],
        pictures: [plane(0, "The SDE", PATHS, ["Particles", "Paths"], onPath(0, "A shaken path"))],
      },
      equation: [
        { tex: "dx", meaning: "A particle's move, as time runs backwards", lights: "Paths", ink: "imputed" },
        "= -\\beta\\,(\\tfrac12 x +",
        { tex: "s", meaning: "The score. The ODE takes half of it", ink: "observed" },
        ")\\,dt +",
        { tex: "\\sqrt\\beta\\,dw", meaning: "The shaking. The ODE has none", ink: "noise" },
      ],
      question: {
        prompt: "without the shaking, where do the particles end?",
        options: ["Bunched on the inner turns", "Spread over the spiral, just as now", "Bunched on the outer turn"],
        reveal: {
          planes: [SDE, ODE],
          pictures: [
            plane(0, "The SDE", PATHS, ["Particles", "Paths"]),
            plane(1, "The ODE", "The same noise to start from.", ["Particles", "Paths"], onPath(1, "A smooth path")),
          ],
        },
        measure({ planes }): Finding {
          const [data, shaken, smooth] = [dataRadii(planes[0]), ...planes.map(radii)].map((all) =>
            shareOf(all, (radius) => radius > 1.4),
          );
          return {
            answer: bracketOf(smooth - shaken, -0.07, 0.07),
            text: `The outer turn holds ${formatPercent(data)} of the data, ${formatPercent(shaken)} of the SDE's particles and ${formatPercent(smooth)} of the ODE's.`,
          };
        },
        expected: 1,
        why: "Shaking spreads the particles, and the other half of the pull gathers them again. The two cancel, so the paths differ and the clouds agree.",
      },
    },
    {
      title: "One start, how many ends",
      text: "Six particles were dropped on one spot, and the ODE took them all along one line. It is a map: each noise has its own draw, and can be found again from it.",
      scene: {
        planes: [{ ...ODE, drops }],
        pictures: [
          plane(0, "The ODE", "Six particles, one on top of another.", [], at(SPOT.x, SPOT.y, "All six start here")),
        ],
      },
      question: {
        prompt: "where does the SDE take six particles from that spot?",
        options: ["To the same end, by rougher ways", "To ends far apart"],
        reveal: {
          planes: [
            { ...ODE, drops },
            { ...SDE, drops },
          ],
          pictures: [
            plane(0, "The ODE", "Six particles, one on top of another.", [], atEnd(0, "One end")),
            plane(1, "The SDE", "Six particles from the same spot.", [], atEnd(1, "One end of six")),
          ],
        },
        measure({ planes }): Finding {
          const [smooth, shaken] = planes.map(scatterOf);
          return {
            answer: bracketOf(shaken, 0.5),
            text: `The ends lie up to ${two(shaken)} apart, against ${two(smooth)}. The square is 5 wide.`,
          };
        },
        expected: 1,
        why: "The SDE forgets where it began. That lets it recover from early errors, but its draws cannot be traced back.",
      },
    },
    {
      title: "In a hurry",
      text: `The two agree only when steps are small. Each step costs a pass through the network, so we now allow ${FEW}.`,
      scene: {
        planes: [ODE],
        pictures: [
          plane(
            0,
            "The ODE, in 40 steps",
            "Grey dots are the data.",
            ["Particles"],
            at(0, 2.05, "The outer end is reached", "below"),
          ),
        ],
      },
      question: {
        prompt: `what goes wrong in ${FEW} steps?`,
        options: ["The particles stay out in the noise", "They fall between the turns, and inwards"],
        reveal: {
          planes: [
            { ...SDE, steps: FEW },
            { ...ODE, steps: FEW },
          ],
          pictures: [
            plane(0, `The SDE, in ${FEW} steps`, "Grey dots are the data.", ["Particles"]),
            plane(
              1,
              `The ODE, in ${FEW} steps`,
              "Grey dots are the data.",
              ["Particles"],
              at(0, 2.05, "Left almost empty", "below"),
            ),
          ],
        },
        measure({ planes }): Finding {
          const [data, shaken, smooth] = [dataRadii(planes[0]), ...planes.map(radii)].map(mean);
          const landed = planes.map(({ cloud, film }) => formatPercent(shareNear(cloud, film.places[0])));
          return {
            answer: Number(Math.max(shaken, smooth) < data),
            text: `${landed[0]} and ${landed[1]} land on the spiral. Their mean distances from its middle are ${two(shaken)} and ${two(smooth)}, against the data's ${two(data)}.`,
          };
        },
        expected: 1,
        why: "A long last stride lands on the denoiser's estimate, which is a mean of nearby turns. Faster samplers are better ways to solve the ODE in few steps.",
      },
    },
  ],
};
