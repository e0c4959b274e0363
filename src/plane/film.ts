/** All that a denoiser does on the plane, worked out once, so that playing and scrubbing only read it. */
import { createRandom, normals, type Random } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { type Colour, REACH } from "./cloud.ts";
import { type Denoiser, type Given, guided, type Method, mixAt, scoreFrom, strideOf } from "./process.ts";

export interface Sampling {
  method: Method;
  steps: number;
  /** The colour asked for, and how firmly. */
  colour: Colour;
  guidance: number;
  /** The value that x is held at. */
  fixedX: number | null;
}

/** A particle put down by hand, at a level of noise. */
export interface Drop {
  x: number;
  y: number;
  level: number;
}

export interface Journey {
  /** For steps 0, 1, ... up to where it began: the places as [count, 2], and the estimate of clean data made there. */
  places: Float32Array[];
  estimates: Float32Array[];
}

export interface Film extends Journey {
  sampling: Sampling;
  /** At each of `ARROW_LEVELS`: the score at `ARROW_PLACES`, times the noise's deviation. */
  arrows: Float32Array[];
}

export const ARROWS_ACROSS = 17;
export const ARROW_PLACES = Float32Array.from(
  range(ARROWS_ACROSS ** 2)
    .flatMap((at) => [at % ARROWS_ACROSS, Math.floor(at / ARROWS_ACROSS)])
    .map((place) => REACH * ((2 * place + 1) / ARROWS_ACROSS - 1)),
);
/** Closer together near the data, where the field changes fastest. */
export const ARROW_LEVELS = range(20).map((at) => 0.02 + 0.98 * (at / 19) ** 2);

const givenBy = ({ colour, fixedX }: Sampling): Given => ({ colour, x: fixedX !== null });

async function travel(
  denoise: Denoiser,
  sampling: Sampling,
  start: Float32Array,
  first: number,
  random: Random,
): Promise<Journey> {
  const { method, steps, guidance, fixedX } = sampling;
  const held = (value: number, at: number): number => (at % 2 === 0 ? (fixedX ?? value) : value);
  const journey: Journey = { places: [start.map(held)], estimates: [] };
  for (let step = first; step > 0; step--) {
    const [from, here] = [mixAt(method, step / steps), journey.places[0]];
    const estimate = await guided(denoise, guidance)(here, from, givenBy(sampling));
    const { keep, pull, shake } = strideOf(method, from, mixAt(method, (step - 1) / steps));
    journey.estimates.unshift(estimate);
    journey.places.unshift(here.map((x, at) => held(keep * x + pull * estimate[at] + shake * random.normal(), at)));
  }
  journey.estimates.unshift(journey.places[0]);
  return journey;
}

/** Every film starts from the same noise, so that two can be compared particle by particle. */
export async function filmOf(denoise: Denoiser, sampling: Sampling, particles: number): Promise<Film> {
  const random = createRandom(1);
  const start = normals(2 * particles, random.fork("start"));
  const journey = await travel(denoise, sampling, start, sampling.steps, random.fork("shaking"));
  const given = givenBy(sampling);
  const arrows: Float32Array[] = [];
  for (const level of ARROW_LEVELS) {
    const mix = mixAt(sampling.method, level);
    const estimates = await guided(denoise, sampling.guidance)(ARROW_PLACES, mix, given);
    arrows.push(scoreFrom(estimates, ARROW_PLACES, mix, given.x).map((slope) => slope * mix.noise));
  }
  return { ...journey, sampling, arrows };
}

/** A journey for each. Two drops on one spot are shaken differently. */
export async function journeysOf(denoise: Denoiser, sampling: Sampling, drops: readonly Drop[]): Promise<Journey[]> {
  const journeys: Journey[] = [];
  for (const [at, { x, y, level }] of drops.entries()) {
    const first = Math.max(Math.round(level * sampling.steps), 1);
    journeys.push(await travel(denoise, sampling, Float32Array.of(x, y), first, createRandom(at).fork("drop")));
  }
  return journeys;
}
