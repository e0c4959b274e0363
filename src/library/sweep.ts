/** `sweep`: one setting of one model over a few values and seeds. */

import { auditedTask } from "../engine/results/compare.ts";
import { type RunOnce, sweep } from "../engine/results/sweep.ts";
import { runExperiment } from "../engine/run/perform.ts";
import { FITTED_ELSEWHERE } from "../engine/saved/project.ts";
import { LacunaError } from "../errors.ts";
import { parseMask } from "../mask/spec.ts";
import { sweepCsv } from "../report/sweep.ts";
import { type Caller, runtimeOf } from "./caller.ts";
import { loadedFit, withOptions } from "./experiment.ts";
import type { InputFile, SweepOptions } from "./options.ts";
import type { SweepOutcome } from "./results.ts";
import { openWork } from "./work.ts";

const USUAL_SEEDS = 3;

export async function sweepTask(
  input: InputFile,
  options: Partial<SweepOptions>,
  caller: Caller,
): Promise<SweepOutcome> {
  const { setting, values, seeds = USUAL_SEEDS, mask } = options;
  if (!setting || !values)
    throw new LacunaError(
      `Say what to sweep, as in ${caller.spell("setting", "sampleSteps")} with ${caller.spell("values")}.`,
    );
  const work = await openWork(input, options, caller);
  const saved = loadedFit(options, caller, work.data);
  const own = saved && {
    model: saved.trained.model,
    task: saved.trained.task,
    horizon: saved.trained.horizon,
    settings: {},
  };
  const base = { ...work.setup.experiment, ...own };
  const experiment = withOptions({ ...base, task: auditedTask(options) ?? base.task }, options);
  const setup = mask ? { mask: parseMask(mask), strokes: [], experiment } : { ...work.setup, experiment };
  const runtime = await runtimeOf(options);
  const runOnce: RunOnce = (trial, variant, fit) => caller.finish(runExperiment(trial, variant, runtime, fit));
  const result = await sweep(work.data, { setup, setting, values, seeds, saved }, runOnce);
  return { ...result, notes: [...work.notes, ...(saved ? [FITTED_ELSEWHERE] : [])], csv: () => sweepCsv(result) };
}
