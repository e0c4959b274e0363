/** An outcome as the user's own table. */

import { inapplicableTest } from "../../prepare/rules/inapplicable.ts";
import { sheetOf } from "../../prepare/rules/stage.ts";
import { completed, type Draws, positionOf } from "../../table/draws.ts";
import { isKeptEmpty, overruled, type Ruling } from "../../table/kept-empty.ts";
import {
  type DrawsTarget,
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

/** Only the scored answer has draws of the cells that were hidden. */
function answerFor(outcome: Outcome, { replaceHidden }: WriteOptions): RuledAnswer {
  return replaceHidden ? outcome.main : takeawayOf(outcome);
}

/** The file's own values under the outcome's categories, which a saved model may have added to. */
function unhidden({ data }: OpenSource, { main, experiment }: Outcome): OpenSource["data"] {
  return experiment.task === "impute" ? { ...data, features: main.data.features } : main.data;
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
export function writtenDraws({ data, draws, rules }: RuledAnswer, rulings: Ruling[] = []): Draws {
  const inapplicable = inapplicableTest(rules.rules, data);
  if (!inapplicable) return overruled(data, draws, rulings);
  const filled = overruled(data, { ...draws, keptEmpty: draws.cells }, rulings);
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
    data,
    { ...draws, values, keptEmpty: draws.keptEmpty?.filter((cell) => !byRule.has(cell)) },
    rulings,
  );
}

export function writeOutcome(source: OpenSource, outcome: Outcome, layout: WriteOptions): WrittenFile {
  const answer = answerFor(outcome, layout);
  const options = { ...layout, bounds: boundsOf(answer), inFile: knownIn(outcome.experiment).length > 0 };
  const { task, horizon } = outcome.experiment;
  const [data, draws] = [unhidden(source, outcome), overruled(outcome.main.data, answer.draws, outcome.rulings)];
  if (task === "forecast") return writeForecast(source.table, data, draws, horizon, options);
  const written = (task === "impute" ? writeFilled : writeGenerated)(source.table, data, draws, options);
  const kept = draws.keptEmpty?.filter((cell) => Number.isNaN(data.values[cell])).length ?? 0;
  if (kept > 0)
    written.notes.push(`${kept === 1 ? "1 gap is" : `${kept} gaps are`} kept empty as meaningfully missing.`);
  return written;
}

/** Every draw, in the long layout of R's mice. */
export function drawsChunks(source: OpenSource, outcome: Outcome, options: WriteOptions): Iterable<string> {
  const { task, horizon } = outcome.experiment;
  const target: DrawsTarget = { ...options, task, horizon, inFile: knownIn(outcome.experiment).length > 0 };
  return writeDraws(
    source.table,
    unhidden(source, outcome),
    writtenDraws(answerFor(outcome, options), outcome.rulings),
    target,
  );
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
