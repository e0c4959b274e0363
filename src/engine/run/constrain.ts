/** Makes draws values that their columns could hold. */
import { LacunaError } from "../../errors.ts";
import { clamp } from "../../numeric/summary.ts";
import { suggestion } from "../../suggest.ts";
import { columnOf, type Dataset } from "../../table/dataset.ts";
import type { Draws } from "../../table/draws.ts";
import type { Experiment } from "../experiment.ts";

export interface Limits {
  min: number;
  max: number;
  /** Whether the user set them. */
  asked: boolean;
}

/** A column such as rainfall, which often rests on zero and never goes below, has a floor there. */
const RESTING_SHARE = 0.02;

function restsOnZero(values: Float64Array): boolean {
  const seen = values.filter((value) => !Number.isNaN(value));
  const zeros = seen.filter((value) => value === 0).length;
  return zeros >= Math.max(2, RESTING_SHARE * seen.length) && seen.every((value) => value >= 0);
}

export function limitsOf(data: Dataset, bounds: Experiment["bounds"]): Limits[] {
  const names = data.features.filter((feature) => feature.kind !== "category").map((feature) => feature.name);
  for (const { column, min, max } of bounds) {
    if (!names.includes(column))
      throw new LacunaError(`There is no number column "${column}" to bound; ${suggestion(column, names)}`);
    if ((min ?? -Infinity) > (max ?? Infinity))
      throw new LacunaError(`The lower bound of "${column}" is above its upper bound.`);
  }
  return data.features.map(({ name, kind }, feature) => {
    const own = bounds.find(({ column }) => column === name);
    const floor = !own && restsOnZero(columnOf(data, feature)) ? 0 : -Infinity;
    const [min, max] = [own?.min ?? floor, own?.max ?? Infinity];
    const asked = own !== undefined;
    return kind === "integer" ? { min: Math.ceil(min), max: Math.floor(max), asked } : { min, max, asked };
  });
}

/** Rounds and bounds in place. Returns, per column, how many draws lay outside its limits. */
export function constrain(data: Dataset, draws: Draws, limits: Limits[]): number[] {
  const breaches = limits.map(() => 0);
  draws.cells.forEach((cell, position) => {
    const feature = cell % limits.length;
    for (let at = position * draws.count; at < (position + 1) * draws.count; at++) {
      const value = data.features[feature].kind === "integer" ? Math.round(draws.values[at]) + 0 : draws.values[at];
      draws.values[at] = clamp(value, limits[feature].min, limits[feature].max);
      if (draws.values[at] !== value) breaches[feature]++;
    }
  });
  return breaches;
}

const MOST_NAMED = 3;

/** A sentence for each column whose draws were moved, or one for them all where there are many. */
export function breachNotes({ features }: Dataset, breaches: number[], limits: Limits[]): string[] {
  return [true, false].flatMap((asked) => {
    const struck = [...breaches.keys()].filter((feature) => breaches[feature] > 0 && limits[feature].asked === asked);
    const where = asked ? "its bounds" : "0, where the column rests";
    const note = (count: number, name: string): string =>
      `${count} draws of ${name} were beyond ${where}, and were moved there.`;
    if (struck.length <= MOST_NAMED)
      return struck.map((feature) => note(breaches[feature], `"${features[feature].name}"`));
    const count = struck.reduce((sum, feature) => sum + breaches[feature], 0);
    return [
      `${count} draws of ${struck.length} columns were beyond ${asked ? "their bounds" : "0, where those columns rest"}, and were moved there.`,
    ];
  });
}
