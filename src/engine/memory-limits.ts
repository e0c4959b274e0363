/** Sizes that would not fit in memory: refusing them where they can be foreseen, and naming what to lower where not. */
import { LacunaError } from "../errors.ts";
import type { Model } from "../models/contract.ts";
import type { Settings } from "../models/settings.ts";
import { limits } from "../table/limits.ts";
import { OutOfMemoryError } from "../tensor/memory.ts";
import { DEFAULT_EXPERIMENT } from "./defaults.ts";

/** Draws are held as doubles, and a few copies exist at once. */
const MOST_DRAWN_VALUES = 100e6;
/** At a dozen characters a cell, this stays under the longest text that JavaScript holds. */
const MOST_WRITTEN_CELLS = 40e6;
/** Whole-number settings that cost time alone. */
const REPETITIONS = /steps$|epochs$|^(rounds|sweeps|tuneEvery)$/i;
const MOST_NAMED = 4;

const count = (value: number): string => value.toLocaleString("en-US");
const either = (items: string[]): string => new Intl.ListFormat("en-GB", { type: "disjunction" }).format(items);

export function checkDraws(cells: number, draws: number, otherwise: string): void {
  if (cells * draws <= MOST_DRAWN_VALUES) return;
  const most = Math.floor(MOST_DRAWN_VALUES / cells);
  throw new LacunaError(
    `${count(draws)} draws of ${count(cells)} cells would not fit in memory; ask for at most ${most} draws, or ${otherwise}.`,
  );
}

/** For `rows` new rows in each of `series` series. `what` names the number that `rows` is. */
export function checkNewRows(rows: number, series: number, width: number, draws: number, what: string): void {
  const most = Math.floor(Math.min(limits.newRows, limits.cells / width) / series);
  if (rows > most) {
    throw new LacunaError(
      `${count(rows * series)} new rows would not fit in memory; lower the ${what} to at most ${count(most)}.`,
    );
  }
  checkDraws(rows * series * width, draws, `lower the ${what}`);
}

/** For a file of every draw that is held whole. The command writes its file in pieces. */
export function checkWrittenDraws(cells: number, draws: number): void {
  if (cells * draws <= MOST_WRITTEN_CELLS) return;
  const most = Math.floor(MOST_WRITTEN_CELLS / cells);
  throw new LacunaError(
    `A file of ${count(draws)} draws of this table would not fit in memory; ask for at most ${most} draws, or write it with the command's --draws-out.`,
  );
}

export function isOutOfMemory(error: unknown): boolean {
  const refusedArray = /allocation failed|invalid (typed )?array length|out of memory/i;
  return error instanceof OutOfMemoryError || (error instanceof RangeError && refusedArray.test(error.message));
}

/** What ran out of memory. It has `draws` if it was drawing. */
export interface Workload {
  settings: Settings;
  horizon: number;
  draws?: number;
}

/** Names the sizes that stand furthest above their defaults; a setting goes by its label in the app and its key. */
export function tooLarge(model: Model, { settings, horizon, draws }: Workload): LacunaError {
  const own = Object.entries(model.settings).filter(
    ([key, { kind, drawing }]) =>
      kind === "integer" &&
      key !== "batchCells" &&
      !REPETITIONS.test(key) &&
      (draws === undefined ? !drawing : key !== "batch"),
  );
  const sizes = [
    { name: `the horizon (${horizon})`, growth: horizon / DEFAULT_EXPERIMENT.horizon },
    { name: `the number of draws (${draws})`, growth: model.draws ? (draws ?? 0) / DEFAULT_EXPERIMENT.draws : 0 },
    ...own.map(([key, { label }]) => ({
      name: `"${label}" (${key}=${settings[key]})`,
      growth: Number(settings[key]) / Math.max(Number(model.presets.quick[key]), 1),
    })),
  ].sort((a, b) => b.growth - a.growth);
  const suspects = sizes.filter(({ growth }) => growth > (sizes[0].growth > 1 ? 1 : 0));
  // Training's memory goes with the batch, and a smaller one leaves the network as it is.
  const batch = sizes.find(({ name }) => name.includes("(batch="));
  if (batch && Number(settings.batch) > 1 && own.some(([key]) => settings[key] !== model.presets.quick[key]))
    suspects.unshift(batch);
  const named = [...new Set(suspects)].slice(0, MOST_NAMED).map(({ name }) => name);
  const lower = named.length > 0 ? `lower ${either(named)}, or ` : "";
  return new LacunaError(`${model.title} needs more memory than there is; ${lower}use fewer columns.`);
}
