/** Drawing from models that are already fitted: the project's own, or one from another file. */

import type { OpenedFile } from "../../engine/lab/reading.ts";
import type { Fit } from "../../engine/run/fit.ts";
import { FITTED_ELSEWHERE, historyOf, type KeptFit } from "../../engine/saved/project.ts";
import type { Source } from "../../engine/source.ts";
import { LacunaError } from "../../errors.ts";
import { checkSameColumns } from "../../prepare/coding.ts";
import { currentSetup, sameSetup, startRun } from "./runs.ts";
import { goingRun, questionOf } from "./selectors.ts";
import { getState, type State, setState } from "./store.ts";

/** Fits whose drawing was cancelled or failed. They come back only when asked for. */
const setAside = new WeakSet<KeptFit>();

/** The project's fits that answer a question and are not on show. */
export function waitingFits(question: string): KeptFit[] {
  const { fits, runs } = getState();
  return fits.filter(
    (kept) => questionOf(kept.setup) === question && !setAside.has(kept) && !runs.some((run) => run.kept === kept),
  );
}

/** One after another, first the one to show: the sidebar's own, or else the latest. Cancelling one cancels the rest. */
export async function drawAgain(fits: KeptFit[]): Promise<void> {
  const { file } = getState();
  for (const kept of fits) setAside.add(kept);
  const first = fits.findLast(({ setup }) => sameSetup(setup, getState())) ?? fits[fits.length - 1];
  for (const kept of [first, ...fits.filter((other) => other !== first)]) {
    if (getState().file !== file || questionOf(getState()) !== questionOf(kept.setup)) return;
    if (!(await startRun(kept.setup, { kept }))) return;
    setAside.delete(kept);
  }
}

/** Goes back to a fit's mask and settings, and to its result. */
export function showFit(kept: KeptFit): void {
  const run = getState().runs.find((each) => each.kept === kept && each.status !== "failed");
  setState({ ...kept.setup, ...(run && { shownRun: run.id }) });
  if (!run) void drawAgain([kept]);
}

/** Uses a model on the open file without training. `name` says where it is from. */
export function borrowFit(fit: Fit, name: string): void {
  const { file, catalogue } = getState();
  if (!file) throw new LacunaError(`${name} is a fitted model with no data; open a table first.`);
  if (goingRun(getState())) throw new LacunaError(`Let the run finish, or cancel it, before opening ${name}.`);
  const { task, horizon, coding, settings: fitted } = fit.trained;
  checkSameColumns(coding, file.data.features, name);
  const model = catalogue.find(({ id }) => id === fit.trained.model);
  if (!model)
    throw new LacunaError(`${name} holds the model "${fit.trained.model}", which this Lacuna lacks; update it.`);
  const setup = currentSetup();
  const changed = Object.entries(fitted).filter(
    ([key, value]) => key in model.settings && value !== model.presets.quick[key],
  );
  setup.experiment = {
    ...setup.experiment,
    task,
    model: model.id,
    preset: "quick",
    settings: Object.fromEntries(changed),
    calibrate: fit.calibration ? true : null,
    horizon: horizon || setup.experiment.horizon,
    known: fit.trained.stages?.known?.columns,
    // The fit brings its own rules, some of which cannot be switched off.
    rules: setup.experiment.rules && { ...setup.experiment.rules, off: [] },
  };
  setState({ ...setup, offer: null, problem: null, notice: FITTED_ELSEWHERE });
  void startRun(setup, { kept: { title: `${model.title} (saved)`, setup, fit, history: historyOf(FITTED_ELSEWHERE) } });
}

/** The latest model of the file that is being closed, if it suits the next one's columns and that is no other reading of it. */
export function offerFor({ data }: OpenedFile, next: Source): State["offer"] {
  const { fits, source, offer } = getState();
  const latest = fits.at(-1);
  const candidate = latest && source ? { title: latest.title, fit: latest.fit, from: source.name } : offer;
  const same = source?.name === next.name && source.bytes.length === next.bytes.length;
  if (same && candidate?.from === next.name && JSON.stringify(source.options) !== JSON.stringify(next.options))
    return null;
  try {
    if (candidate) checkSameColumns(candidate.fit.trained.coding, data.features);
    return candidate;
  } catch (error) {
    if (error instanceof LacunaError) return null;
    throw error;
  }
}
