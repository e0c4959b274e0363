/** What the user takes away from a run, as the Result view and the report show it. */
import { longestRuns } from "../../audit/checks/gaps.ts";
import { type GapList, gapListOf } from "../../audit/gap-list.ts";
import type { Dataset } from "../../table/dataset.ts";
import { type Draws, selectDraws } from "../../table/draws.ts";
import { type Filled, filledOf } from "../../table/filled.ts";
import { firstDraw } from "../../table/write.ts";
import type { Outcome } from "../run/perform.ts";
import type { Yardstick } from "../run/yardstick.ts";
import { finalDraws, scoredCells } from "./last-word.ts";

const NOT_SHOWN = -(2 ** 31);

/** The file with its fills, the file and its future, or the generated rows. */
export function filledResult(file: Dataset, outcome: Outcome): Filled {
  const { main, experiment } = outcome;
  if (experiment.task === "impute")
    return filledOf({ ...file, features: main.data.features }, finalDraws(file, outcome));
  return filledOf(main.data, experiment.task === "generate" ? firstDraw(main.draws) : main.draws);
}

export function gapsOfResult(filled: Filled, outcome: Outcome, yardstick: Yardstick): GapList {
  return gapListOf(filled, longestRuns(outcome.main.data, scoredCells(outcome, yardstick)));
}

/** The file with as many of the backtest's forecasts laid over it as fit without touching. Null if there was none. */
export function filledBacktests(file: Dataset, { backtest, experiment }: Outcome): Filled | null {
  if (!backtest) return null;
  const width = file.features.length;
  const [{ data, origins, draws }, { horizon }] = [backtest, experiment];
  // Rows that are yet to happen stand after each series in the file, and in none of the backtest's counts.
  const ahead = (origin: number): number => {
    const shift = experiment.known?.length ? horizon : 0;
    return shift * file.groups.findIndex(({ end }, index) => origin < end - (index + 1) * shift);
  };
  const shifts = new Int32Array(data.rows).fill(NOT_SHOWN);
  let free = 0;
  for (const [at, origin] of origins.entries()) {
    if (origin < free) continue;
    const { end } = data.groups[at];
    shifts.fill(origin + ahead(origin) - (end - horizon), end - horizon, end);
    free = origin + horizon + 1;
  }
  const shiftOf = (cell: number): number => shifts[Math.floor(cell / width)];
  const shown: Draws = selectDraws(draws, (cell) => shiftOf(cell) !== NOT_SHOWN);
  const cells = shown.cells.map((cell) => cell + width * shiftOf(cell));
  return filledOf({ ...file, features: data.features }, { ...shown, cells, keptEmpty: undefined });
}
