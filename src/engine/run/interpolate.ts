/** The series at a place with no sensor, from a fitted spatial model. */

import Papa from "papaparse";
import type { SpatialState } from "../../models/common/spatial.ts";
import { bandOfSorted, range, sorted } from "../../numeric/summary.ts";
import { restsOnZero } from "../../prepare/rules/applied.ts";
import type { Dataset, Place } from "../../table/dataset.ts";
import { drawsAt, pointAt } from "../../table/draws.ts";
import { neutralised } from "../../table/output/formulas.ts";
import { channelOf, kilometresBetween, placedFeatures } from "../../table/sensors.ts";
import { formatStamp } from "../../table/time/format.ts";
import type { RunEvent } from "../events.ts";
import type { Experiment } from "../experiment.ts";
import type { Answer } from "./draw.ts";
import type { Fit } from "./fit.ts";
import { type Runtime, runExperiment } from "./perform.ts";
import { columnFor, withVirtualSensor } from "./virtual-sensor.ts";

/** Its draws cover every row of `features`, one per channel. */
export interface Interpolation extends Answer {
  features: number[];
}

/** A channel on which most sensors rest on zero, such as rainfall, does so everywhere. */
function floorsOf(data: Dataset, channels: string[]): Experiment["bounds"] {
  return channels.flatMap((name, channel) => {
    const own = placedFeatures(data).filter((feature) => channelOf(data.features[feature].name, channels) === channel);
    const rests = own.filter((feature) => restsOnZero(data, feature)).length > own.length / 2;
    return rests ? [{ column: columnFor(name), min: 0, max: null }] : [];
  });
}

/** The experiment gives the seed, the draws, drawing settings, and bounds on the new columns. */
export async function* interpolate(
  fit: Fit,
  data: Dataset,
  place: Place,
  experiment: Experiment,
  runtime: Runtime,
): AsyncGenerator<RunEvent, Interpolation> {
  const { trained, question, features } = withVirtualSensor(fit.trained, data, place);
  const { calibration } = fit;
  const pooled = calibration && { ...calibration, factors: trained.coding.columns.map(() => calibration.pooled) };
  const bounds = [...experiment.bounds, ...floorsOf(data, (trained.state as SpatialState).channels)];
  const trial = { training: question.data, main: question, backtest: null };
  const { main } = yield* runExperiment(trial, { ...experiment, bounds, rules: undefined }, runtime, {
    trained,
    calibration: pooled,
  });
  return { ...main, features };
}

/** A warning if the place is farther from the sensors than any of them is from its nearest neighbour. */
export function remotenessOf(data: Dataset, place: Place): string | null {
  const places = placedFeatures(data).map((feature) => data.places?.[feature] as Place);
  const distancesFrom = (from: Place): number[] => places.map((other) => kilometresBetween(from, other));
  const spacing = Math.max(...places.map((own) => Math.min(...distancesFrom(own).filter((distance) => distance > 0))));
  const nearest = Math.min(...distancesFrom(place));
  if (!(nearest > spacing)) return null;
  const distance = Number(nearest.toPrecision(3)).toLocaleString("en-US");
  return `The nearest sensor is ${distance} km away, farther than any sensor is from its neighbour, so this series and its band are an extrapolation.`;
}

/** The header and the cells that say which row is which. */
function keysOf({ groups, time }: Dataset): { names: string[]; rows: string[][] } {
  const named = groups.length > 1;
  const rows = groups.flatMap(({ name, start, end }) =>
    range(end - start).map((offset) => [
      ...(named ? [neutralised(name)] : []),
      time ? formatStamp(time.stamps[start + offset], time.step) : String(offset + 1),
    ]),
  );
  return { names: [...(named ? ["series"] : []), time ? "time" : "row"], rows };
}

function lines(rows: string[][]): string {
  return `${Papa.unparse(rows, { newline: "\n" })}\n`;
}

function numberText(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** Each channel's median and, if there are several draws, the central band that holds `share`. */
export function interpolationCsv({ data, draws, features }: Interpolation, share: number): string {
  const { names, rows } = keysOf(data);
  const endings = draws.count > 1 ? ["", "_lower", "_upper"] : [""];
  const header = features.flatMap((feature) => endings.map((end) => neutralised(data.features[feature].name + end)));
  const valuesAt = (row: number): number[] =>
    features.flatMap((_, channel) => {
      const ascending = sorted(drawsAt(draws, row * features.length + channel));
      return [
        pointAt(draws, row * features.length + channel, data.features[features[channel]]),
        ...(draws.count > 1 ? bandOfSorted(ascending, share) : []),
      ];
    });
  return lines([[...names, ...header], ...rows.map((keys, row) => [...keys, ...valuesAt(row).map(numberText)])]);
}

/** Every draw, in the long layout of R's mice. */
export function* interpolationDraws({ data, draws, features }: Interpolation): Generator<string> {
  const { names, rows } = keysOf(data);
  yield lines([[".imp", ".id", ...names, ...features.map((feature) => neutralised(data.features[feature].name))]]);
  for (const draw of range(draws.count)) {
    const valuesAt = (row: number): string[] =>
      features.map((_, channel) => numberText(drawsAt(draws, row * features.length + channel)[draw]));
    yield lines(rows.map((keys, row) => [`${draw + 1}`, `${row + 1}`, ...keys, ...valuesAt(row)]));
  }
}
