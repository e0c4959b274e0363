import { formatPercent } from "../../../chart/format.ts";
import { shareNear } from "../../../plane/cloud.ts";
import type { Finding, Lesson, Point, Shown, Staged, StagedPlane } from "../lesson.ts";
import { bracketOf, pairsIn, shareOf } from "../measures.ts";
import { at, plane } from "../scenery.ts";

const DOZEN = { shape: "dozen" } as const;
const [BRIEF, LONG] = [60, 600];
const DOTS = "Blue dots are 600 draws. Grey ones are the data.";

/** A copy is at least ten times as near to one point of the data as to any other. */
function copiesIn({ cloud, film }: StagedPlane): number {
  return shareOf(pairsIn(film.places[0]), ([x, y]) => {
    const [nearest, next] = Float64Array.from(cloud, (point) => Math.hypot(point.x - x, point.y - y)).sort();
    return 10 * nearest < next;
  });
}

const onPoint =
  (text: string) =>
  ({ planes: [{ cloud }] }: Staged): Point => ({ x: cloud[2].x, y: cloud[2].y, text, side: "below" });
const between = (text: string): Shown["point"] => at(0, 1.6, text, "below");

export const memorising: Lesson = {
  id: "memorising",
  title: "Why the exact denoiser only copies",
  summary: "A perfect score makes nothing new. What is new comes from the network's limits.",
  pages: [
    {
      title: "The perfect student",
      text: "Twelve points were taken from a ring. Training asks for the least error on noisy copies of them, and that problem has an exact answer: a mean of the twelve, each weighed by how near it is.",
      scene: {
        planes: [DOZEN],
        level: 0.12,
        pictures: [
          plane(
            0,
            "Twelve points",
            "Green is their density, with some noise.",
            ["Density"],
            between("No data here, though it is on the ring"),
          ),
        ],
      },
      equation: [
        "\\hat x_0 = \\textstyle\\sum_i w_i",
        { tex: "x_i", meaning: "The twelve points", lights: "Data", ink: "observed" },
        ",\\ \\ w_i \\propto",
        {
          tex: "e^{-d_i^2/2\\sigma^2}",
          meaning: "Nearness, on the scale of the noise σ",
          lights: "Density",
          ink: "noise",
        },
      ],
      question: {
        prompt: "what does this exact denoiser draw?",
        options: ["New points all round the ring", "Only the twelve"],
        reveal: {
          level: 0,
          pictures: [
            plane(
              0,
              "The exact denoiser",
              "Blue dots are 600 draws, and lines the ways of 40.",
              ["Particles", "Paths"],
              onPoint("Dozens of draws, on one point"),
            ),
          ],
        },
        measure({ planes: [own] }): Finding {
          const same = shareNear(own.cloud, own.film.places[0], 0.001);
          return {
            answer: bracketOf(same, 0.95),
            text: `${formatPercent(same)} of the draws are one of the twelve, to three decimals.`,
          };
        },
        expected: 1,
        why: "As the noise falls, the nearest point takes all the weight. The best possible score on the training set is a lookup table.",
      },
    },
    {
      title: "A worse student",
      text: `A small network gets the same twelve points, and only ${BRIEF} steps of training. We call a draw a copy if it is ten times as near to one point as to any other.`,
      scene: {
        planes: [DOZEN],
        pictures: [plane(0, "The exact denoiser", DOTS, ["Particles"], between("Nothing is drawn here"))],
      },
      question: {
        prompt: "what does the half-trained network draw?",
        options: ["Mostly new points", "Mostly copies"],
        reveal: {
          planes: [DOZEN, { ...DOZEN, training: BRIEF }],
          pictures: [
            plane(0, "The exact denoiser", DOTS, ["Particles"]),
            plane(1, `A network, after ${BRIEF} steps`, DOTS, ["Particles"], between("It fills the ring in")),
          ],
        },
        measure({ planes: [, own] }): Finding {
          const onRing = shareOf(pairsIn(own.film.places[0]), ([x, y]) => Math.abs(Math.hypot(x, y) - 1.6) < 0.4);
          return {
            answer: bracketOf(copiesIn(own), 0.5),
            text: `${formatPercent(copiesIn(own))} are copies, and ${formatPercent(onRing)} lie along the ring.`,
          };
        },
        expected: 0,
        why: "A network learns broad shapes before fine ones. Its error smooths the score, and that smoothing is what we call generalising.",
      },
    },
    {
      title: "Train it longer",
      text: `The same network now trains for ${LONG} steps, and comes nearer to the exact denoiser.`,
      scene: {
        planes: [{ ...DOZEN, training: BRIEF }],
        pictures: [plane(0, `After ${BRIEF} steps`, DOTS, ["Particles"], between("New points"))],
      },
      question: {
        prompt: "what does more training do?",
        options: ["It draws a cleaner, whole ring", "It copies the twelve"],
        reveal: {
          planes: [{ ...DOZEN, training: LONG }],
          pictures: [plane(0, `After ${LONG} steps`, DOTS, ["Particles"], onPoint("Learned by heart"))],
        },
        measure({ planes: [own] }): Finding {
          return { answer: bracketOf(copiesIn(own), 0.75), text: `Now ${formatPercent(copiesIn(own))} are copies.` };
        },
        expected: 1,
        why: "With few data, a lower loss means more copying. On private rows that is a leak, so Lacuna's audit of generated rows looks for copies.",
      },
    },
    {
      title: "More data",
      text: `The same network trains for the same ${LONG} steps, but on 300 points of the ring.`,
      scene: {
        planes: [{ shape: "ring" }],
        pictures: [plane(0, "300 points", "The new training set.", [], between("No gaps to fill in"))],
      },
      question: {
        prompt: "does it copy these too?",
        options: ["No, it draws new points on the ring", "Yes, just as much"],
        reveal: {
          planes: [{ shape: "ring", training: LONG }],
          pictures: [
            plane(
              0,
              `After ${LONG} steps on 300 points`,
              DOTS,
              ["Particles"],
              between("On the ring, between the data"),
            ),
          ],
        },
        measure({ planes: [own] }): Finding {
          const landed = formatPercent(shareNear(own.cloud, own.film.places[0]));
          return {
            answer: bracketOf(copiesIn(own), 0.3),
            text: `${landed} of its draws land on the ring, and only ${formatPercent(copiesIn(own))} count as copies.`,
          };
        },
        expected: 0,
        why: "It has no room or time to learn 300 points by heart, so it learns the ring. Diffusion models make new things when the data outnumber what they can memorise.",
      },
    },
  ],
};
