/** `audit`: hide values, or hold back the end, and score one model or several beside a baseline. */
import { parseAnalyses } from "../audit/inference/formula.ts";
import { auditedTask, auditRuns, entrantsOf } from "../engine/results/compare.ts";
import type { Setup } from "../engine/setup.ts";
import { LacunaError } from "../errors.ts";
import { parseMask } from "../mask/spec.ts";
import type { AuditRecord } from "../report/record.ts";
import { type Caller, runtimeOf } from "./caller.ts";
import { loadedFit, withOptions } from "./experiment.ts";
import type { AuditOptions, InputFile } from "./options.ts";
import { maxGapRulings } from "./rulings.ts";
import { openWork, type Work } from "./work.ts";

function setupOf({ setup }: Work, options: AuditOptions): Setup {
  const experiment = { ...setup.experiment, task: auditedTask(options) ?? setup.experiment.task };
  return options.mask ? { mask: parseMask(options.mask), strokes: [], experiment } : { ...setup, experiment };
}

export async function auditTask(input: InputFile, options: AuditOptions, caller: Caller): Promise<AuditRecord> {
  const { load, models, ablation = false } = options;
  if (load && (models || ablation)) {
    const [saved, ...others] = ["load", "models", "ablation"].map((option) => caller.spell(option));
    throw new LacunaError(`One saved model is audited with ${saved}; leave out ${others.join(" and ")}.`);
  }
  const work = await openWork(input, options, caller);
  const saved = loadedFit({ load }, caller, work.data);
  const base = setupOf(work, options);
  const analyses = parseAnalyses(work.data.features, options.pool ?? [], options.shift);
  if (analyses.length > 0 && base.experiment.task !== "impute")
    throw new LacunaError(`Only the draws of gaps can be pooled; leave out ${caller.spell("pool")}, or audit a mask.`);
  const ids = models ?? [saved?.trained.model ?? options.model ?? base.experiment.model];
  const entrants = entrantsOf(ids, options.settings ?? {}, ablation, (model, settings) =>
    withOptions(base.experiment, { ...options, model, settings }),
  );
  if (options.maxGap !== undefined && base.experiment.task !== "impute")
    throw new LacunaError(`Only gaps can be left empty; leave out ${caller.spell("maxGap")}, or audit a mask.`);
  const rulings = [...work.rulings, ...maxGapRulings(work.data, options.maxGap, caller)];
  return caller.finish(auditRuns(work, base, entrants, await runtimeOf(options), saved, analyses, rulings));
}
