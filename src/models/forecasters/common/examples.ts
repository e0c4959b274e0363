import { LacunaError } from "../../../errors.ts";
import type { Random } from "../../../numeric/random.ts";
import { clamp, range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { everyWindow, longestGroup, pickWindows, type Window } from "../../../table/windows.ts";
import { batchSize } from "../../common/settings/training.ts";
import type { ForecastSettings } from "./settings.ts";
import type { ForecastShape } from "./windows.ts";

/** With fewer training windows than this left, no rows are held out. */
const LEAST_TO_SPLIT = 100;

/** A data set's windows, split in time into those to train on and a few to validate on. */
export class ForecastExamples {
  readonly shape: ForecastShape;
  readonly training: Window[];
  readonly heldOut: Window[];
  /** Windows in a batch. */
  readonly count: number;

  constructor(title: string, data: Dataset, settings: ForecastSettings, horizon: number) {
    // A short series must still leave many different windows to learn from.
    const room = longestGroup(data) - horizon;
    const window = clamp(data.targets ? room : Math.floor(room / 2), 2, settings.window);
    this.shape = { features: data.features.length, window, horizon };
    this.count = batchSize(settings, (window + horizon) * data.features.length);
    const all = everyWindow(data, window + horizon);
    if (all.length === 0) throw new LacunaError(`${title} has no values to learn from; hide fewer cells.`);
    const border = data.rows * (1 - settings.validation);
    const early = all.filter(({ start }) => start + window + horizon <= border);
    const late = early.length >= LEAST_TO_SPLIT ? all.filter(({ start }) => start + window >= border) : [];
    const kept = Math.min(late.length, 2 * this.count);
    this.training = kept > 0 ? early : all;
    this.heldOut = range(kept).map((at) => late[Math.floor(((at + 0.5) * late.length) / kept)]);
  }

  pick(random: Random): Window[] {
    return pickWindows(this.training, this.count, random);
  }
}
