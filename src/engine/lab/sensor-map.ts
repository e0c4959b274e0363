/** What the map shows of a virtual sensor. Nothing is trained again. */

import { type Scores, scoreDraws } from "../../audit/scores.ts";
import { mapEvents, openModel, resultOf, type TrainedModel } from "../../models/apply.ts";
import { inverseDistance } from "../../models/baselines/inverse-distance/index.ts";
import type { SpatialState } from "../../models/common/spatial.ts";
import type { Trace } from "../../models/contract.ts";
import { findModel } from "../../models/registry.ts";
import { BAND_SHARE } from "../../numeric/crps.ts";
import { createRandom } from "../../numeric/random.ts";
import { range } from "../../numeric/summary.ts";
import { Codec } from "../../prepare/coding.ts";
import { columnOf, type Dataset, type Group, type Place, withoutCells } from "../../table/dataset.ts";
import { selectDraws } from "../../table/draws.ts";
import { channelOf, kilometresBetween } from "../../table/sensors.ts";
import { takeRows } from "../../table/windows.ts";
import type { Experiment } from "../experiment.ts";
import type { Fit } from "../run/fit.ts";
import { type Interpolation, interpolate, interpolationCsv, remotenessOf } from "../run/interpolate.ts";
import { shownRows } from "../run/trace.ts";
import { keepFeatures, withVirtualSensor } from "../run/virtual-sensor.ts";
import { nextTask } from "../threads/next-task.ts";
import { type Bands, bandsOf } from "./bands.ts";
import type { HistoryEntry } from "./history-entry.ts";

export interface Siting {
  place: Place;
  /** The features of the sensors that are switched off. */
  off: number[];
}

export interface MapOrder extends Siting {
  /** A feature of the channel to show, and the window to look inside. */
  feature: number;
  window: Group;
}

export interface MapReading {
  /** Some windows around the one asked for. Its one column is the truth, or empty where there is none. */
  stretch: Dataset;
  /** The first row of the window in the stretch, and its length. */
  window: { start: number; rows: number };
  bands: Bands;
  baseline: Float64Array;
  /** Where a switched-off sensor stands on the place, and has readings here. */
  scores: { model: Scores; baseline: Scores } | null;
  warning: string | null;
  /** The window's draws on their way from noise, in the user's units. */
  frames: { step: number; draws: Float64Array[] }[];
  probe: Trace["probe"];
  channel: { index: number; count: number; centre: number; scale: number };
}

const STRETCH_ROWS = 120;
const TRACED_DRAWS = 6;
const SAME_PLACE_KILOMETRES = 1e-3;

function switchedOff(data: Dataset, off: number[]): Dataset {
  const flags = data.features.map((_, feature) => +off.includes(feature));
  return withoutCells(
    data,
    new Uint8Array(data.values.length).map((_, cell) => flags[cell % flags.length]),
  );
}

function drawAt(fit: Fit, data: Dataset, experiment: Experiment, { place, off }: Siting): Promise<Interpolation> {
  const plain = { ...experiment, settings: {}, bounds: [] };
  const drawing = interpolate(fit, switchedOff(data, off), place, plain, { backend: "wasm" });
  // Other requests to the lab are heard between steps.
  return resultOf(mapEvents(drawing, nextTask));
}

export async function virtualSeriesCsv(
  fit: Fit,
  data: Dataset,
  experiment: Experiment,
  siting: Siting,
): Promise<string> {
  return interpolationCsv(await drawAt(fit, data, experiment, siting), BAND_SHARE);
}

async function lookInside(
  fitted: TrainedModel,
  window: Dataset,
  place: Place,
  channel: number,
  seed: number,
): Promise<Pick<MapReading, "frames" | "probe" | "channel">> {
  const { trained, question, features } = withVirtualSensor(fitted, window, place);
  const codec = new Codec(trained.coding, question.data.features);
  const { index, centre, scale } = codec.place(features[channel]);
  const open = await openModel(findModel(trained.model), trained);
  try {
    const request = { task: trained.task, horizon: 0, data: codec.encode(question.data), draws: TRACED_DRAWS };
    const trace = await open.fitted.trace?.({ ...request, focus: index }, createRandom(seed).fork("trace"));
    const drawsIn = (state: Float32Array): Float64Array[] =>
      range(TRACED_DRAWS).map((draw) =>
        new Float64Array(window.rows).map(
          (_, row) => centre + scale * state[(draw * window.rows + row) * codec.features.length + index],
        ),
      );
    return {
      frames: trace?.reverse.map(({ step, state }) => ({ step, draws: drawsIn(state) })) ?? [],
      probe: trace?.probe,
      channel: { index: channel, count: features.length, centre, scale },
    };
  } finally {
    open.fitted.dispose?.();
  }
}

export async function readMap(run: HistoryEntry, fit: Fit, order: MapOrder): Promise<MapReading> {
  const { place, off, feature, window } = order;
  const { experiment } = run.setup;
  const { data } = run.trial.main;
  const length = window.end - window.start;
  const rows = shownRows(data, window.start + Math.floor(length / 2), Math.max(STRETCH_ROWS, length), 0);
  const seen = takeRows(data, [rows]);
  const { channels } = fit.trained.state as SpatialState;
  const channelAt = (at: number): number => channelOf(data.features[at].name, channels);
  const channel = channelAt(feature);

  const rival = { ...fit.trained, model: inverseDistance.id, settings: inverseDistance.presets.quick };
  const ours = await drawAt(fit, seen, experiment, order);
  const theirs = await drawAt({ trained: rival, calibration: null }, seen, experiment, order);
  const replaced = off.find(
    (at) => channelAt(at) === channel && kilometresBetween(data.places?.[at] as Place, place) < SAME_PLACE_KILOMETRES,
  );
  const stretch = {
    ...keepFeatures(takeRows(run.truth ?? data, [rows]), [replaced ?? -1]),
    features: [data.features[replaced ?? feature]],
  };
  const shown = ours.features[channel];
  const scoresOf = (answer: Interpolation): Scores => {
    const own = selectDraws(answer.draws, (cell) => cell % answer.data.features.length === shown);
    return scoreDraws(stretch, { ...own, cells: Int32Array.from(range(stretch.rows)) });
  };
  const scored = !columnOf(stretch, 0).every(Number.isNaN);
  return {
    stretch,
    window: { start: window.start - rows.start, rows: length },
    bands: bandsOf(ours, shown, 0, stretch.rows),
    baseline: bandsOf(theirs, shown, 0, stretch.rows).median,
    scores: scored ? { model: scoresOf(ours), baseline: scoresOf(theirs) } : null,
    warning: switchedOff(seen, off).values.every(Number.isNaN)
      ? "No sensor that is on has a reading here, so this series is a guess."
      : remotenessOf(data, place),
    ...(await lookInside(fit.trained, switchedOff(takeRows(data, [window]), off), place, channel, experiment.seed)),
  };
}
