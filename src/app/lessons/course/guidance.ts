import { formatPercent } from "../../../chart/format.ts";
import { mean } from "../../../numeric/summary.ts";
import type { Finding, Lesson, StagedPlane } from "../lesson.ts";
import { bracketOf, pairsIn, shareOf, two } from "../measures.ts";
import { at, plane } from "../scenery.ts";

const AMBER = { shape: "overlap", colour: 0 } as const;
const STRONG = 5;
const FIXED = { shape: "ring", fixedX: 0.5 } as const;
const DOTS = "Blue dots are draws. Amber and pink ones are the data.";

const drawnXs = ({ film }: StagedPlane): number[] => pairsIn(film.places[0]).map(([x]) => x);
const amberXs = ({ cloud }: StagedPlane): number[] => cloud.filter(({ colour }) => colour === 0).map(({ x }) => x);

export const guidance: Lesson = {
  id: "guidance",
  title: "Conditions and guidance",
  summary: "Ask for a colour, ask too hard, and see that imputation is a condition too.",
  pages: [
    {
      title: "Ask for amber",
      text: "These data have two colours, which overlap. A denoiser that is told the colour weighs only the points of that colour. That is all that a condition is, whether it is a class or the prompt for an image.",
      scene: {
        planes: [AMBER],
        pictures: [
          plane(
            0,
            "The data",
            "Amber lies mostly to the left, and pink to the right.",
            [],
            at(0.3, -0.4, "Both colours, but more pink", "below"),
          ),
        ],
      },
      question: {
        prompt: "we ask for amber. How many draws land on the right, which is mostly pink?",
        options: ["None", "As many as of the amber data", "Half of them"],
        reveal: {
          planes: [{ ...AMBER, guidance: 1 }],
          pictures: [
            plane(0, "Told the colour", DOTS, ["Particles"], at(0.3, -0.4, "Amber is drawn here too", "below")),
          ],
        },
        measure({ planes: [own] }): Finding {
          const [drawn, data] = [drawnXs(own), amberXs(own)].map((xs) => shareOf(xs, (x) => x > 0));
          return {
            answer: bracketOf(drawn / data, 0.7, 1.4),
            text: `${formatPercent(drawn)} of the draws do, and ${formatPercent(data)} of the amber data.`,
          };
        },
        expected: 1,
        why: "A plain condition is faithful. It draws amber as amber is, with its doubtful cases.",
      },
    },
    {
      title: "Turn it up",
      text: "Classifier-free guidance asks the denoiser twice, with the colour and without. It then exaggerates the difference, by a weight w. At 1 that is the plain condition. Image models often use 5 or more.",
      scene: {
        planes: [{ ...AMBER, guidance: 1 }],
        pictures: [plane(0, "Guidance of 1", DOTS, ["Particles"], at(-0.5, 0, "The middle of the amber data"))],
      },
      equation: [
        { tex: "\\hat x", meaning: "The estimate that the draws follow", lights: "Particles", ink: "imputed" },
        "= \\hat x_\\text{any} +",
        { tex: "w", meaning: "The weight of guidance", ink: "guide" },
        "(\\hat x_\\text{amber} - \\hat x_\\text{any})",
      ],
      question: {
        prompt: `with a weight of ${STRONG}, where do the draws gather?`,
        options: ["On the far side, away from pink", "In the middle of the amber data"],
        reveal: {
          planes: [
            { ...AMBER, guidance: 1 },
            { ...AMBER, guidance: STRONG },
          ],
          pictures: [
            plane(0, "Guidance of 1", DOTS, ["Particles"]),
            plane(
              1,
              `Guidance of ${STRONG}`,
              DOTS,
              ["Particles"],
              at(-0.5, -0.4, "Typical amber is left out", "below"),
            ),
          ],
        },
        measure({ planes: [, own] }): Finding {
          const [drawn, data] = [drawnXs(own), amberXs(own)].map(mean);
          return {
            answer: bracketOf(drawn - data, -0.3),
            text: `Their mean x is ${two(drawn)}, and that of the amber data ${two(data)}.`,
          };
        },
        expected: 0,
        why: "Guidance seeks what is most surely amber, not what is typical of it. That makes striking pictures and biased data, so think twice before using it to fill a table.",
      },
    },
    {
      title: "Imputation is a condition",
      text: "A row has two values, x and y, and the rows lie on a ring. In one row y is missing. So we hold x at its known value, and let only y dissolve and come back.",
      scene: {
        planes: [FIXED],
        level: 1,
        pictures: [
          plane(
            0,
            "x is known",
            "The blue shape shows how thickly the draws of y lie along the line.",
            ["Particles"],
            at(0.5, 0, "y is still pure noise"),
          ),
        ],
      },
      equation: [
        { tex: "y", meaning: "The draws of the missing value", lights: "Particles", ink: "imputed" },
        "\\sim p\\,(y \\mid x = 0.5)",
      ],
      question: {
        prompt: "where do the draws of y end?",
        options: ["Around 0, the mean of y", "In two places, and none near 0"],
        reveal: {
          level: 0,
          pictures: [
            plane(
              0,
              "x is known",
              "The blue shape shows how thickly the draws of y lie along the line.",
              ["Particles"],
              at(0.5, 0, "The mean: no row is like it"),
            ),
          ],
        },
        measure({ planes: [{ film }] }): Finding {
          const ends = pairsIn(film.places[0]);
          const [high, low] = [1, -1].map((side) => shareOf(ends, ([, y]) => side * y > 1));
          return {
            answer: Number(high + low > 0.99 && Math.min(high, low) > 0.2),
            text: `${formatPercent(high)} end at the top of the ring, and ${formatPercent(low)} at the bottom.`,
          };
        },
        expected: 1,
        why: "Filling a gap is drawing with the rest of the row as the condition. One best guess would put the row in the hole of the ring.",
      },
    },
  ],
};
