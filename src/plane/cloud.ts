/** Clouds of points on a plane, which are all the data that the playground has. */
import { createRandom, type Random } from "../numeric/random.ts";
import { mean, range } from "../numeric/summary.ts";

export type Colour = 0 | 1;

export interface Point {
  x: number;
  y: number;
  colour: Colour;
}

export type Cloud = readonly Point[];

/** The plane is shown from -REACH to REACH, which holds nearly all of a standard normal noise. */
export const REACH = 2.5;

/** A draw this near to a point lies on the drawn line, not between two turns of a spiral. */
const ON_THE_DATA = 0.12;

const TURN = 2 * Math.PI;

function polar(radius: number, angle: number, colour: Colour = 0): Point {
  return { x: radius * Math.cos(angle), y: radius * Math.sin(angle), colour };
}

/** `place` is given a share of the way through the points, and the point's number. */
function traced(count: number, blur: number, place: (along: number, at: number) => Point): (random: Random) => Cloud {
  return (random) =>
    range(count).map((at) => {
      const { x, y, colour } = place((at + 0.5) / count, at);
      return { x: x + blur * random.normal(), y: y + blur * random.normal(), colour };
    });
}

const SHAPES = {
  spiral: traced(400, 0.025, (along) => polar(0.2 + 1.85 * along ** 0.6, 2.25 * TURN * along ** 0.6)),
  moons: traced(400, 0.06, (along, at) => {
    const side = at % 2 ? -1 : 1;
    const { x, y } = polar(1.3, Math.PI * along);
    return { x: side * (x - 0.65), y: side * (y - 0.3), colour: (at % 2) as Colour };
  }),
  ring: traced(300, 0.04, (along) => polar(1.6, TURN * along)),
  face: traced(360, 0.035, (along) => {
    if (along < 0.6) return polar(1.95, (TURN * along) / 0.6);
    if (along < 0.85) return polar(1.2, -TURN * (0.09 + 1.28 * (along - 0.6)), 1);
    return { x: along < 0.925 ? -0.7 : 0.7, y: 0.4 + 7 * ((along - 0.85) % 0.075), colour: 1 };
  }),
  overlap: traced(500, 0.55, (_, at) => ({ x: at % 2 ? 0.5 : -0.5, y: 0, colour: (at % 2) as Colour })),
  dozen: traced(12, 0.05, (along) => polar(1.6, TURN * along)),
};

export type ShapeName = keyof typeof SHAPES;
export const SHAPE_NAMES = Object.keys(SHAPES) as ShapeName[];

export function cloudOf(shape: ShapeName): Cloud {
  return SHAPES[shape](createRandom(1));
}

export function hasTwoColours(cloud: Cloud): boolean {
  return cloud.some(({ colour }) => colour !== cloud[0].colour);
}

/** How far each of some points, laid out as [count, 2], is from the nearest of the cloud. */
export function distancesTo(cloud: Cloud, points: Float32Array): number[] {
  return range(points.length / 2).map((at) =>
    Math.sqrt(
      cloud.reduce(
        (least, { x, y }) => Math.min(least, (x - points[2 * at]) ** 2 + (y - points[2 * at + 1]) ** 2),
        Infinity,
      ),
    ),
  );
}

/** The share of some points that lie within `reach` of one of the cloud's. */
export function shareNear(cloud: Cloud, points: Float32Array, reach = ON_THE_DATA): number {
  return mean(distancesTo(cloud, points).map((distance) => Number(distance < reach)));
}
