/** An outcome as the user's own table. */

import { inapplicableTest } from "../../prepare/rules/inapplicable.ts";
import { sheetOf } from "../../prepare/rules/stage.ts";
import type { Dataset } from "../../table/dataset.ts";
import { completed, type Draws, positionOf } from "../../table/draws.ts";
import { isKeptEmpty } from "../../table/kept-empty.ts";
import type { OutputSheet } from "../../table/output/sheet.ts";
import { maxGapOf, overruled, type Ruling } from "../../table/rulings.ts";
import type { Table } from "../../table/table.ts";
import { visitValues } from "../../table/to-dataset.ts";
import { counted } from "../../table/wording.ts";
import {
  type DrawsTarget,
  outputSheet,
  type WriteOptions,
  type WrittenFile,
  writeDraws,
  writeFilled,
  writeForecast,
  writeGenerated,
} from "../../table/write.ts";
import { knownIn } from "../experiment.ts";
import { checkWrittenDraws } from "../memory-limits.ts";
import type { RuledAnswer } from "../run/draw.ts";
import { type Outcome, takeawayOf } from "../run/perform.ts";
import type { OpenSource } from "../source.ts";
import { editedAnswer, replacedCells, withoutValues } from "./last-word.ts";

/** What an output is written from. */
interface Output {
  table: Table;
  data: Dataset;
  answer: RuledAnswer;
  target: DrawsTarget;
}

/** A copy of the table in which these cells of the data set are gaps. */
function tableWithout(table: Table, cells: number[]): Table {
  if (cells.length === 0) return table;
  const [struck, columns] = [new Set(cells), [...table.columns]];
  visitValues(table, (column, row, cell) => {
    if (!struck.has(cell)) return;
    if (columns[column.index] === column) columns[column.index] = { ...column, values: column.values.slice() };
    columns[column.index].values[row] = Number.NaN;
  });
  return { ...table, columns };
}

function outputOf({ table, data: file }: OpenSource, outcome: Outcome, options: WriteOptions): Output {
  const { main, experiment } = outcome;
  const { task, horizon } = experiment;
  // Only the scored answer has draws of the cells that were hidden.
  const answer = editedAnswer(file, outcome, options.replaceHidden ? main : takeawayOf(outcome));
  const replaced = replacedCells(file, answer.draws);
  const inFile = knownIn(experiment).length > 0;
  const markNew = options.markNew && task === "forecast";
  return {
    table: tableWithout(table, replaced),
    // The outcome has the categories that a saved model may have added.
    data: task === "impute" ? { ...withoutValues(file, replaced), features: main.data.features } : main.data,
    answer,
    target: { ...options, task, horizon, inFile, markNew, bounds: boundsOf(answer) },
  };
}

/** What rounding must keep, so that the rules hold as written. */
function boundsOf({ data, rules }: RuledAnswer): WriteOptions["bounds"] {
  const { domains } = sheetOf(rules, data);
  return Object.fromEntries(
    domains.map(({ low, high, exact, period }, feature) => [
      data.features[feature].name,
      { min: low, max: high, exact, wraps: period > 0 },
    ]),
  );
}

/** Whether a cell applies may hang on another gap of its row, and so differ from draw to draw. */
export function writtenDraws(file: Dataset, { data, draws, rules }: RuledAnswer, rulings: Ruling[] = []): Draws {
  const inapplicable = inapplicableTest(rules.rules, data);
  if (!inapplicable) return overruled(file, draws, rulings);
  const filled = overruled(file, { ...draws, keptEmpty: draws.cells }, rulings);
  const values = draws.values.slice();
  const byRule = new Set<number>();
  const table = completed(data, draws);
  draws.cells.forEach((cell, position) => {
    if (inapplicable(cell, (other) => table[other])) byRule.add(cell);
    for (let draw = 0; draw < draws.count && isKeptEmpty(filled, cell); draw++) {
      const valueAt = (other: number): number => {
        const at = positionOf(draws.cells, other);
        return at < 0 ? data.values[other] : draws.values[at * draws.count + draw];
      };
      if (inapplicable(cell, valueAt)) values[position * draws.count + draw] = Number.NaN;
    }
  });
  return overruled(
    file,
    { ...draws, values, keptEmpty: draws.keptEmpty?.filter((cell) => !byRule.has(cell)) },
    rulings,
  );
}

function keptEmptyNotes(data: Dataset, { keptEmpty }: Draws, rulings: Ruling[] = []): string[] {
  const kept = keptEmpty?.filter((cell) => Number.isNaN(data.values[cell])).length ?? 0;
  if (kept === 0) return [];
  const most = maxGapOf(rulings);
  if (most === undefined)
    return [`${kept === 1 ? "1 gap is" : `${kept} gaps are`} kept empty as meaningfully missing.`];
  return [`Gaps of more than ${counted(most, "row")} are not filled. In all, ${counted(kept, "cell")} stayed empty.`];
}

export function writeOutcome(source: OpenSource, outcome: Outcome, layout: WriteOptions): WrittenFile {
  const { table, data, answer, target } = outputOf(source, outcome, layout);
  const draws = overruled(source.data, answer.draws, outcome.rulings);
  if (target.task === "forecast") return writeForecast(table, data, draws, target.horizon, target);
  const written = (target.task === "impute" ? writeFilled : writeGenerated)(table, data, draws, target);
  return { ...written, notes: [...written.notes, ...keptEmptyNotes(data, draws, outcome.rulings)] };
}

/** What `writeOutcome` writes, as a grid. */
export function outcomeSheet(source: OpenSource, outcome: Outcome, layout: WriteOptions): OutputSheet {
  const { table, data, answer, target } = outputOf(source, outcome, layout);
  return outputSheet(table, data, overruled(source.data, answer.draws, outcome.rulings), target);
}

/** Every draw, in the long layout of R's mice. */
export function drawsChunks(source: OpenSource, outcome: Outcome, options: WriteOptions): Iterable<string> {
  const { table, data, answer, target } = outputOf(source, outcome, options);
  return writeDraws(table, data, writtenDraws(source.data, answer, outcome.rulings), target);
}

/** As `drawsChunks`, for a caller that holds the whole file in memory. */
export function heldDrawsChunks(source: OpenSource, outcome: Outcome, options: WriteOptions): string[] {
  const { experiment, main } = outcome;
  const aheadOnly = experiment.task === "forecast" && !options.withHistory;
  const rows = aheadOnly ? experiment.horizon * main.data.groups.length : main.data.rows;
  // Each line also holds `.imp` and `.id`.
  const width = (source.table.columns.length + 2) * (source.table.long ? main.data.features.length : 1);
  checkWrittenDraws(rows * width, main.draws.count);
  return [...drawsChunks(source, outcome, options)];
}
