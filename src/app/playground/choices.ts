/** What the playground is set to. */
import { create } from "zustand";
import { type Cloud, type Colour, cloudOf, hasTwoColours, type ShapeName } from "../../plane/cloud.ts";
import type { Drop, Sampling } from "../../plane/film.ts";

export const MOST_STEPS = 100;
export const MOST_GUIDANCE = 6;

/** The part that a link or a lesson can give. */
export interface PlaneChoices extends Sampling {
  shape: ShapeName;
}

export const USUAL_CHOICES: PlaneChoices = {
  shape: "spiral",
  method: "ddim",
  steps: 40,
  colour: 0,
  guidance: 0,
  fixedX: null,
};

export type Layer = "Density" | "Score" | "Trails";

/** "Paths" are the whole ways of a few particles, and "Estimate" is a dropped particle's aim. */
export type SquareLayer = Layer | "Particles" | "Paths" | "Estimate";

export interface Playground extends PlaneChoices {
  /** Takes the shape's place. */
  drawn: Cloud | null;
  /** The colour that a press draws in; without one it drops a particle. */
  pen: Colour | null;
  drawing: boolean;
  drops: Drop[];
  layers: Layer[];
}

export const usePlayground = create<Playground>(() => ({
  ...USUAL_CHOICES,
  drawn: null,
  pen: null,
  drawing: false,
  drops: [],
  layers: ["Density", "Score", "Trails"],
}));

export function choosePlane(choices: Partial<PlaneChoices>): void {
  usePlayground.setState({ ...USUAL_CHOICES, ...choices, drawn: null, pen: null, drops: [] });
}

/** What a link must say. A drawing is the user's own, and stays out of it. */
export function unusualChoices(): Partial<PlaneChoices> {
  const now = usePlayground.getState();
  const keys = Object.keys(USUAL_CHOICES) as (keyof PlaneChoices)[];
  return Object.fromEntries(keys.filter((key) => now[key] !== USUAL_CHOICES[key]).map((key) => [key, now[key]]));
}

export function cloudIn({ drawn, shape }: Pick<Playground, "drawn" | "shape">): Cloud {
  return drawn ?? cloudOf(shape);
}

/** A cloud of one colour has none to be guided to. */
export function samplingFor(cloud: Cloud, { method, steps, colour, guidance, fixedX }: Sampling): Sampling {
  return { method, steps, colour, fixedX, guidance: hasTwoColours(cloud) ? guidance : 0 };
}
