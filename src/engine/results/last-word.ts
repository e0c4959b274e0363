/** An outcome with the user's rulings laid over it: the answer that is exported, and the audit that goes with it. */
import { gapChecks } from "../../audit/checks/gaps.ts";
import { keptEmptyColumns } from "../../audit/kept-empty.ts";
import { regraded } from "../../audit/regrade.ts";
import { forEachRun } from "../../mask/runs.ts";
import type { Assessment } from "../../report/record.ts";
import { type Dataset, gapsOf } from "../../table/dataset.ts";
import { type Draws, hasEdit, overlaid, selectDraws } from "../../table/draws.ts";
import { filledOnly } from "../../table/kept-empty.ts";
import { edited, overruled, type Ruling, refilledCells } from "../../table/rulings.ts";
import type { RunEvent } from "../events.ts";
import type { RuledAnswer } from "../run/draw.ts";
import { type Outcome, type Runtime, runExperiment, takeawayOf } from "../run/perform.ts";
import type { Trial } from "../run/trial.ts";
import type { Yardstick } from "../run/yardstick.ts";

export function withoutValues(data: Dataset, cells: Iterable<number>): Dataset {
  const values = data.values.slice();
  for (const cell of cells) values[cell] = Number.NaN;
  return { ...data, values };
}

/**
 * What a fit must be asked for the stretches that are marked to be refilled, or null if there are none. The file's own
 * gaps that touch their rows leaned on the bad values, so they are asked for again.
 */
export function refillTrial(file: Dataset, training: Dataset, rulings: Ruling[]): Trial | null {
  const marked = refilledCells(file, rulings);
  if (marked.length === 0) return null;
  const width = file.features.length;
  const data = withoutValues(file, marked);
  const struck = new Uint8Array(file.rows);
  for (const cell of marked) struck[Math.floor(cell / width)] = 1;
  const asked = new Uint8Array(file.values.length);
  forEachRun(
    data,
    (cell) => Number.isNaN(data.values[cell]),
    ({ feature, start, end }) => {
      if (!struck.subarray(start, end).includes(1)) return;
      for (let row = start; row < end; row++)
        if (file.kind === "series" || struck[row]) asked[row * width + feature] = 1;
    },
  );
  return { training, main: { data, cells: gapsOf(data).filter((cell) => asked[cell]) }, backtest: null };
}

/** The outcome under the user's last word, for a caller that draws on its own thread. */
export async function* ruledOutcome(
  file: Dataset,
  { training }: Trial,
  outcome: Outcome,
  rulings: Ruling[],
  runtime: Runtime,
): AsyncGenerator<RunEvent, Outcome> {
  const trial = refillTrial(file, training, rulings);
  const drawn = trial && (yield* runExperiment(trial, outcome.experiment, runtime, outcome.fit));
  return { ...outcome, rulings, refills: drawn?.main.draws };
}

/** The trial, with the values that are marked as wrong kept from the model's training. */
export function trustedTrial(file: Dataset, trial: Trial, rulings: Ruling[]): Trial {
  const wrong = refilledCells(file, rulings);
  return wrong.length > 0 ? { ...trial, trusted: withoutValues(trial.training, wrong) } : trial;
}

/** The answer with refills, typed values and chosen draws in it. Its data has gaps where the file's values were replaced. */
export function editedAnswer(file: Dataset, outcome: Outcome, answer = takeawayOf(outcome)): RuledAnswer {
  const { rulings = [], refills } = outcome;
  if (rulings.length === 0) return answer;
  const known = { ...file, features: answer.data.features };
  const draws = edited(known, refills ? overlaid(answer.draws, refills) : answer.draws, rulings);
  return { ...answer, draws, data: withoutValues(answer.data, replacedCells(file, draws)) };
}

/** The cells whose value in the file gives way to the user's word. */
export function replacedCells(file: Dataset, { edits }: Draws): number[] {
  return [...(edits?.typed ?? []), ...(edits?.refilled ?? [])].filter((cell) => !Number.isNaN(file.values[cell]));
}

/** The draws of every cell that the export does not take from the file. */
export function finalDraws(file: Dataset, outcome: Outcome): Draws {
  const { draws } = takeawayOf(outcome);
  const own = draws.cells.every((cell) => Number.isNaN(file.values[cell]))
    ? draws
    : selectDraws(draws, (cell) => Number.isNaN(file.values[cell]));
  const answer = editedAnswer(file, outcome, { ...takeawayOf(outcome), draws: own });
  return overruled(file, answer.draws, outcome.rulings);
}

/** The hidden cells that were scored, which leaves out the suspect ones. */
export function scoredCells({ main }: Outcome, { truth }: Yardstick): Int32Array {
  return main.draws.cells.filter((cell) => truth && !Number.isNaN(truth.values[cell]));
}

/** A gap that stays empty, or has a typed value, no longer counts against the model. `assessment` knows of no ruling. */
export function ruledAssessment(
  file: Dataset,
  outcome: Outcome,
  assessment: Assessment,
  yardstick: () => Yardstick,
): Assessment {
  const { main, rulings = [] } = outcome;
  if (assessment.task !== "impute" || rulings.length === 0) return assessment;
  const draws = finalDraws(file, outcome);
  const gaps = filledOnly(draws).cells.filter((cell) => !hasEdit(draws, "typed", cell));
  const { truth, data } = yardstick();
  const audit = regraded(assessment.audit, gapChecks(truth ?? data, gaps, scoredCells(outcome, yardstick())));
  const keptEmpty = audit.keptEmpty && keptEmptyColumns(main.data, file, main.draws, rulings);
  return { ...assessment, audit: keptEmpty ? { ...audit, keptEmpty } : audit };
}
