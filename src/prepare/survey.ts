/** A data set column by column, with the summaries that the search for rules and scales asks for again and again. */
import { clamp, deviation, sorted } from "../numeric/summary.ts";
import { columnOf, type Dataset } from "../table/dataset.ts";

const MOST_DECIMALS = 10;

/** The decimals that write every value exactly, or null if the values have no such grid. */
function decimalsOf(values: Float64Array): number | null {
  let [decimals, scale] = [0, 1];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    while (!Number.isNaN(value) && Math.round(value * scale) / scale !== value) {
      if (++decimals > MOST_DECIMALS) return null;
      scale *= 10;
    }
  }
  return decimals;
}

function remembered<Value>(compute: (feature: number) => Value): (feature: number) => Value {
  const known = new Map<number, Value>();
  return (feature) => {
    if (!known.has(feature)) known.set(feature, compute(feature));
    return known.get(feature) as Value;
  };
}

export class Survey {
  readonly column = remembered((feature) => columnOf(this.data, feature));
  readonly ascending = remembered((feature) => sorted(this.column(feature)));
  readonly decimals = remembered((feature) => decimalsOf(this.column(feature)));
  readonly spread = remembered((feature) => deviation(this.column(feature)));
  readonly places: Map<string, number>;

  constructor(readonly data: Dataset) {
    this.places = new Map(data.features.map(({ name }, feature) => [name, feature]));
  }

  /** The number columns that vary. */
  numbers(): number[] {
    return [...this.data.features.keys()].filter(
      (feature) => this.data.features[feature].kind !== "category" && this.least(feature) < this.most(feature),
    );
  }

  name(feature: number): string {
    return this.data.features[feature].name;
  }

  place(name: string): number {
    return this.places.get(name) ?? -1;
  }

  /** The name and unit as plain lower-case words, for the hints that settle what the values leave open. */
  words(feature: number): string {
    const { name, unit = "" } = this.data.features[feature];
    return `${name} ${unit}`
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .replaceAll("_", " ")
      .toLowerCase();
  }

  least(feature: number): number {
    return this.ascending(feature)[0];
  }

  most(feature: number): number {
    return this.ascending(feature).at(-1) ?? Number.NaN;
  }

  /** Visits each value that has an earlier one in its series, with that one. */
  steps(values: Float64Array, visit: (from: number, to: number, row: number) => void): void {
    for (const { start, end } of this.data.groups) {
      let last = Number.NaN;
      for (let row = start; row < end; row++) {
        if (Number.isNaN(values[row])) continue;
        if (!Number.isNaN(last)) visit(last, values[row], row);
        last = values[row];
      }
    }
  }

  /** How many independent values these are worth. Neighbours in a series say nearly the same, so chance needs fewer. */
  independent(values: Float64Array): number {
    let count = 0;
    for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) count++;
    if (this.data.kind === "table") return count;
    const spread = deviation(values);
    let [squares, steps] = [0, 0];
    this.steps(values, (from, to) => {
      squares += ((to - from) / spread) ** 2;
      steps++;
    });
    const memory = clamp(1 - squares / steps / 2 || 0, 0, 1);
    return Math.max((count * (1 - memory)) / (1 + memory), count - steps);
  }
}

/** Whether the name says that the column is an amount, which has real peaks and is never negative. */
export function namesAmount(words: string): boolean {
  const amount =
    /sales|sold|revenue|price|count\b|units|orders|demand|volume|amount|quantity|qty|cases|visit|stock|rain|precip|snow|speed/;
  return amount.test(words) && !/change|diff|delta|\bnet\b|anomal|growth|return/.test(words);
}
