/** The simple forecast that errs least from past origins, with each origin's rows kept out of its fit. */
import type { Random } from "../../numeric/random.ts";
import { mean, range } from "../../numeric/summary.ts";
import { thin } from "../../numeric/thin.ts";
import type { Dataset, Group } from "../../table/dataset.ts";
import { positionOf } from "../../table/draws.ts";
import { takeRows } from "../../table/windows.ts";
import { mapEvents, resultOf } from "../apply.ts";
import { ets, theta } from "../baselines/classical/index.ts";
import { ridge } from "../baselines/ridge/index.ts";
import type { RidgeState } from "../baselines/ridge/types.ts";
import { mean as columnMean, lastValue, seasonalNaive } from "../baselines/simple/index.ts";
import type { Fitted, Model } from "../contract.ts";
import type { Settings } from "../settings.ts";
import { joined } from "./course.ts";
import type { AheadBase } from "./types.ts";

/** The first row of a horizon. */
export interface Origin {
  group: Group;
  row: number;
}

export type SimpleForecast = Pick<AheadBase, "model" | "state" | "settings">;

/** [origins, horizon, features] */
type Rehearse = (origins: Origin[]) => Promise<Float64Array>;

const MODELS: Record<AheadBase["model"], Model> = {
  "last-value": lastValue,
  "seasonal-naive": seasonalNaive,
  mean: columnMean,
  ridge,
  theta,
  ets,
};
/** These are fitted anew at each origin on all its history, so only a small file can afford them. */
const REFITTED = { models: ["theta", "ets"], mostFits: 100, rows: 1024 };
/** Half of a large file is as much as ridge learns from anyway. */
const FOLDS = { usual: 4, large: 2, largeCells: 50_000 };
const CONTEST_ORIGINS = 200;
const ORIGINS_AT_ONCE = 250;

export async function openSimple({ model, state, settings }: SimpleForecast): Promise<Fitted> {
  return (await MODELS[model].load()).open(state, settings);
}

export function horizonCellsOf({ groups, features }: Dataset, horizon: number): Int32Array {
  const size = horizon * features.length;
  return new Int32Array(groups.length * size).map(
    (_, at) => groups[Math.floor(at / size)].end * features.length - size + (at % size),
  );
}

/** The point forecast of each of `cells`. */
export async function pointsOf(
  fitted: Fitted,
  data: Dataset,
  cells: Int32Array,
  horizon: number,
  random: Random,
): Promise<Float64Array> {
  const points = new Float64Array(cells.length);
  const filling = fitted.fill({ task: "forecast", horizon, data, cells, draws: 1 });
  for (const job of range(filling.jobs)) {
    const part = await resultOf(filling.run(job, random));
    // A column with no history has no forecast of its own, and takes the file's mean.
    for (const [at, cell] of part.cells.entries())
      points[positionOf(cells, cell)] = (part.point ?? part.values)[at] || 0;
  }
  return points;
}

async function forecastsFrom(
  simple: SimpleForecast,
  data: Dataset,
  origins: Origin[],
  horizon: number,
  random: Random,
): Promise<Float64Array> {
  const fitted = await openSimple(simple);
  const reach = REFITTED.models.includes(simple.model) ? REFITTED.rows : fitted.window;
  const parts: Float64Array[] = [];
  for (let from = 0; from < origins.length; from += ORIGINS_AT_ONCE) {
    const stretches = origins
      .slice(from, from + ORIGINS_AT_ONCE)
      .map(({ group, row }) => ({ ...group, start: Math.max(group.start, row - reach), end: row + horizon }));
    const asked = takeRows(data, stretches);
    const cells = horizonCellsOf(asked, horizon);
    for (const cell of cells) asked.values[cell] = Number.NaN;
    parts.push(await pointsOf(fitted, asked, cells, horizon, random));
  }
  return joined(parts);
}

/** Null if the data are too short for it. */
async function fitSimple(
  model: AheadBase["model"],
  data: Dataset,
  horizon: number,
  random: Random,
  changes: Settings = {},
): Promise<SimpleForecast | null> {
  const [goal, settings] = [{ task: "forecast", horizon } as const, { ...MODELS[model].presets.quick, ...changes }];
  if (data.rows === 0 || MODELS[model].misfit?.(data, goal, settings)) return null;
  const state = await resultOf((await MODELS[model].load()).fit(data, { ...goal, settings, random }));
  // Ridge's own errors are in sample, and the anchor measures others.
  const errors = new Float32Array(horizon * data.features.length);
  return { model, settings, state: model === "ridge" ? { ...(state as RidgeState), errors } : state };
}

/** Only ridge has weights that could remember a horizon, so only it is fitted again without each part of the file. */
async function* rehearserOf(
  simple: SimpleForecast,
  data: Dataset,
  all: Origin[],
  horizon: number,
  random: Random,
): AsyncGenerator<void, Rehearse> {
  if (simple.model !== "ridge") return (origins) => forecastsFrom(simple, data, origins, horizon, random);
  const count = data.values.length > FOLDS.largeCells ? FOLDS.large : FOLDS.usual;
  const edges = [...new Set(thin(all, count).map(({ row }) => row)), data.rows];
  const folds: SimpleForecast[] = [];
  for (let fold = 1; fold < edges.length; fold++) {
    const rest = data.groups
      .flatMap((group) => [
        { ...group, end: Math.min(group.end, edges[fold - 1]) },
        { ...group, start: Math.max(group.start, edges[fold]) },
      ])
      .filter(({ start, end }) => end > start);
    const { history } = simple.state as RidgeState;
    folds.push((await fitSimple("ridge", takeRows(data, rest), horizon, random, { history })) ?? simple);
    yield;
  }
  return async (origins) => {
    const parts: Float64Array[] = [];
    for (const [fold, own] of folds.entries()) {
      const inside = origins.filter(({ row }) => row >= edges[fold] && row < edges[fold + 1]);
      parts.push(await forecastsFrom(own, data, inside, horizon, random));
    }
    return joined(parts);
  };
}

/** Truth less forecast, as [origins, horizon, features], with NaN where there is no truth. */
function errorsOf(data: Dataset, origins: Origin[], forecasts: Float64Array): Float64Array {
  const size = forecasts.length / origins.length;
  return forecasts.map(
    (value, at) => data.values[origins[Math.floor(at / size)].row * data.features.length + (at % size)] - value,
  );
}

/** `origins` ascend. Yields the share done, and returns the winner with its errors at each of them. */
export async function* bestSimpleForecast(
  data: Dataset,
  origins: Origin[],
  horizon: number,
  random: Random,
): AsyncGenerator<number, { simple: SimpleForecast; errors: Float64Array }> {
  const affordable = origins.length * data.features.length <= REFITTED.mostFits;
  const ids = (Object.keys(MODELS) as AheadBase["model"][]).filter((id) => affordable || !REFITTED.models.includes(id));
  const some = thin(origins, CONTEST_ORIGINS);
  const entrants: { simple: SimpleForecast; rehearse: Rehearse; errors: Float64Array; loss: number }[] = [];
  for (const [index, id] of ids.entries()) {
    const simple = await fitSimple(id, data, horizon, random.fork(id));
    if (!simple) continue;
    const rehearse = yield* mapEvents(
      rehearserOf(simple, data, origins, horizon, random.fork(id)),
      () => index / ids.length,
    );
    const errors = errorsOf(data, some, await rehearse(some));
    entrants.push({ simple, rehearse, errors, loss: mean(errors.map(Math.abs)) });
    yield (index + 1) / ids.length;
  }
  const { simple, rehearse, errors } = entrants.reduce((best, next) => (next.loss < best.loss ? next : best));
  return { simple, errors: some.length === origins.length ? errors : errorsOf(data, origins, await rehearse(origins)) };
}
