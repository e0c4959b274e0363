/** Between the user's units and what a model sees: z-scores, and categories as indices or indicators. */
import { LacunaError } from "../errors.ts";
import { deviation, mean } from "../numeric/summary.ts";
import { columnOf, type Dataset, type Feature } from "../table/dataset.ts";
import { type Draws, positionOf } from "../table/draws.ts";
import { channelOf, channelsOf } from "../table/sensors.ts";

export interface CodedColumn {
  feature: Feature;
  /** One entry per coded column: several for a one-hot category. A scale of 0 marks a constant. */
  centres: number[];
  scales: number[];
}

export interface Coding {
  oneHot: boolean;
  columns: CodedColumn[];
}

export function fitCoding(data: Dataset, oneHot: boolean): Coding {
  const columns = data.features.map((feature, index): CodedColumn => {
    const values = columnOf(data, index);
    if (values.every(Number.isNaN)) {
      throw new LacunaError(`Column "${feature.name}" has no visible value to learn from; it needs at least one.`);
    }
    if (feature.kind === "category" && !oneHot) return { feature, centres: [0], scales: [1] };
    const parts = feature.categories?.map((_, category) => indicatorOf(values, category)) ?? [values];
    return { feature, centres: parts.map(exactMean), scales: parts.map(spreadOf) };
  });
  return { oneHot, columns };
}

/** One z-score for all sensors of a channel, since a place with no readings has no scale of its own. */
export function fitChannelCoding(data: Dataset): Coding {
  const channels = channelsOf(data);
  const channelAt = data.features.map(({ name }) => channelOf(name, channels));
  const pooled = channels.map((_, channel) => {
    const values = data.values.filter((_, cell) => channelAt[cell % channelAt.length] === channel);
    const features = [data.features[channelAt.indexOf(channel)]];
    return fitCoding({ ...data, rows: values.length, features, values }, false).columns[0];
  });
  return { oneHot: false, columns: data.features.map((feature, at) => ({ ...pooled[channelAt[at]], feature })) };
}

function indicatorOf(values: Float64Array, category: number): Float64Array {
  return values.map((value) => (Number.isNaN(value) ? value : Number(value === category)));
}

/** Summing rounds, so a constant is recognised by comparison. */
function constantOf(values: Float64Array): number | undefined {
  const first = values.find((value) => !Number.isNaN(value));
  return values.every((value) => value === first || Number.isNaN(value)) ? first : undefined;
}

function exactMean(values: Float64Array): number {
  return constantOf(values) ?? mean(values);
}

function spreadOf(values: Float64Array): number {
  return constantOf(values) === undefined ? deviation(values) : 0;
}

/** A coding laid against one data set, whose columns and categories may come in another order. */
export class Codec {
  readonly features: Feature[];
  /** Per column of the data: its coding, its first coded column, and the coding's index of each of its categories. */
  private readonly links: { column: CodedColumn; offset: number; known: number[] | undefined }[];

  constructor(
    private readonly coding: Coding,
    private readonly source: readonly Feature[],
  ) {
    checkSameColumns(coding, source);
    const parts = coding.columns.map(({ feature }): Feature[] => {
      if (!feature.categories || !coding.oneHot) return [feature];
      return feature.categories.map((name) => ({
        name: `${feature.name} = ${name}`,
        kind: "indicator",
        codes: feature.name,
      }));
    });
    this.features = parts.flat();
    this.links = source.map(({ name, categories }) => {
      const index = coding.columns.findIndex((column) => column.feature.name === name);
      const column = coding.columns[index];
      const known = categories?.map((category) => column.feature.categories?.indexOf(category) ?? -1);
      return { column, offset: this.features.indexOf(parts[index][0]), known };
    });
  }

  /** Where a number column stands among the coded ones, and how to get its units back. */
  place(feature: number): { index: number; centre: number; scale: number } {
    const { column, offset } = this.links[feature];
    return { index: offset, centre: column.centres[0], scale: column.scales[0] };
  }

  /** A category that the model has never met is a gap to it. */
  encode(data: Dataset): Dataset {
    const width = this.features.length;
    const values = new Float64Array(data.rows * width);
    this.links.forEach(({ column: { centres, scales }, offset, known }, feature) => {
      const spread = known !== undefined && this.coding.oneHot;
      for (let row = 0; row < data.rows; row++) {
        let value = data.values[row * this.links.length + feature];
        if (known) value = known[value] >= 0 ? known[value] : Number.NaN;
        for (let part = 0; part < centres.length; part++) {
          const plain = spread ? Number(value === part) : value;
          const coded = scales[part] > 0 ? (plain - centres[part]) / scales[part] : 0;
          values[row * width + offset + part] = Number.isNaN(value) ? value : coded;
        }
      }
    });
    const places = this.features.map((_, index) => {
      return data.places?.[this.links.findIndex((link) => link.offset === index)] ?? null;
    });
    const groups = data.groups.map((group) => {
      if (!group.zeros) return group;
      const zeros = this.features.map(() => Number.NaN);
      for (const [feature, { column, offset }] of this.links.entries())
        zeros[offset] = (group.zeros[feature] - column.centres[0]) / column.scales[0];
      return { ...group, zeros };
    });
    return { ...data, features: this.features, values, groups, places: data.places && places };
  }

  encodeCells(cells: Int32Array): Int32Array {
    const coded: number[] = [];
    for (const cell of cells) {
      const parts = this.links[cell % this.links.length].column.centres.length;
      for (let part = 0; part < parts; part++) coded.push(this.firstCodedCell(cell) + part);
    }
    return Int32Array.from(coded).sort();
  }

  /** The draws of `cells` in the data's units, from draws that cover `encodeCells(cells)`. */
  decode(coded: Draws, cells: Int32Array): Draws {
    const { count } = coded;
    const values = new Float64Array(cells.length * count);
    const back = this.links.map(({ column }, feature) =>
      column.feature.categories?.map((name) => this.source[feature].categories?.indexOf(name) ?? -1),
    );
    cells.forEach((cell, position) => {
      const { centres, scales } = this.links[cell % this.links.length].column;
      const categories = back[cell % this.links.length];
      const first = positionOf(coded.cells, this.firstCodedCell(cell)) * count;
      for (let draw = 0; draw < count; draw++) {
        let largest = centres[0] + scales[0] * coded.values[first + draw];
        let chosen = 0;
        for (let part = 1; part < centres.length; part++) {
          const value = centres[part] + scales[part] * coded.values[first + part * count + draw];
          if (value > largest) [largest, chosen] = [value, part];
        }
        values[position * count + draw] = categories ? categories[this.coding.oneHot ? chosen : largest] : largest;
      }
    });
    const { keptEmpty, point } = coded;
    const draws = { cells, count, values, ...(point && { point: this.decodePoint(coded.cells, point, cells) }) };
    if (!keptEmpty) return draws;
    const isKept = (cell: number): boolean => positionOf(keptEmpty, this.firstCodedCell(cell)) >= 0;
    return { ...draws, keptEmpty: cells.filter(isKept) };
  }

  /** A category's point value is left to its draws. */
  private decodePoint(codedCells: Int32Array, point: Float64Array, cells: Int32Array): Float64Array {
    return Float64Array.from(cells, (cell) => {
      const { centres, scales, feature } = this.links[cell % this.links.length].column;
      if (feature.categories) return Number.NaN;
      return centres[0] + scales[0] * point[positionOf(codedCells, this.firstCodedCell(cell))];
    });
  }

  private firstCodedCell(cell: number): number {
    return Math.floor(cell / this.links.length) * this.features.length + this.links[cell % this.links.length].offset;
  }
}

/** Columns that a stage adds are none of the user's concern. */
export function checkSameColumns(coding: Coding, all: readonly Feature[], model = "The model"): void {
  const features = all.filter(({ added }) => !added);
  const quoted = (list: Feature[]): string => list.map(({ name }) => `"${name}"`).join(", ");
  const fitted = coding.columns.map((column) => column.feature).filter(({ added }) => !added);
  const lacking = (these: readonly Feature[], those: readonly Feature[]): Feature[] =>
    these.filter(({ name }) => !those.some((other) => other.name === name));
  const [absent, extra] = [lacking(fitted, features), lacking(features, fitted)];
  if (absent.length > 0)
    throw new LacunaError(`${model} was fitted on other columns: this file lacks ${quoted(absent)}.`);
  if (extra.length > 0)
    throw new LacunaError(`${model} was fitted on other columns: it has never seen ${quoted(extra)}.`);
  const changed = features.filter(({ name, categories }) =>
    fitted.some((other) => other.name === name && !other.categories !== !categories),
  );
  if (changed.length > 0) {
    throw new LacunaError(`${model} and this file differ on whether ${quoted(changed)} holds numbers or categories.`);
  }
}

/** The data with the categories that only the coding knows added, so that every answer has a name. */
export function withKnownCategories(data: Dataset, coding: Coding): Dataset {
  const features = data.features.map((feature) => {
    const known = coding.columns.find((column) => column.feature.name === feature.name)?.feature.categories;
    return feature.categories && known
      ? { ...feature, categories: [...new Set([...feature.categories, ...known])] }
      : feature;
  });
  return { ...data, features };
}
