/** An outcome as the user's own table. */

import type { Draws } from "../../table/draws.ts";
import { overruled } from "../../table/kept-empty.ts";
import {
  type DrawsTarget,
  type WriteOptions,
  type WrittenFile,
  writeDraws,
  writeFilled,
  writeForecast,
  writeGenerated,
} from "../../table/write.ts";
import { checkWrittenDraws } from "../memory-limits.ts";
import type { Outcome } from "../run/perform.ts";
import type { OpenSource } from "../source.ts";

export const POOLING_ADVICE =
  "Analyse each draw on its own and pool the results by Rubin's rules; do not average the draws first.";

/** The file's own values under the outcome's categories, which a saved model may have added to. */
function unhidden({ data }: OpenSource, { main, experiment }: Outcome): OpenSource["data"] {
  return experiment.task === "impute" ? { ...data, features: main.data.features } : main.data;
}

function ruledDraws({ main, rulings }: Outcome): Draws {
  return overruled(main.data, main.draws, rulings);
}

export function writeOutcome(source: OpenSource, outcome: Outcome, layout: WriteOptions): WrittenFile {
  const bounds = outcome.experiment.bounds.map(({ column, min, max }) => [
    column,
    { min: min ?? undefined, max: max ?? undefined },
  ]);
  const options = { ...layout, bounds: Object.fromEntries(bounds) };
  const { task, horizon } = outcome.experiment;
  const [data, draws] = [unhidden(source, outcome), ruledDraws(outcome)];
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
  const target: DrawsTarget = { ...options, task, horizon };
  return writeDraws(source.table, unhidden(source, outcome), ruledDraws(outcome), target);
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
