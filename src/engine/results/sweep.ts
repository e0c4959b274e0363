/** One setting over a few values and seeds, all scored on the same cells. The app, the command and the library share it. */
import { estimateMean, mayBeZero } from "../../audit/bootstrap.ts";
import { arenaOf, enter, pairedDifference } from "../../audit/scorecard.ts";
import type { CellScores } from "../../audit/scores.ts";
import { LacunaError } from "../../errors.ts";
import { findModel } from "../../models/registry.ts";
import type { SettingValue } from "../../models/settings.ts";
import { createRandom } from "../../numeric/random.ts";
import { mean, range } from "../../numeric/summary.ts";
import type { SweepPoint, SweepResult } from "../../report/sweep.ts";
import type { Dataset } from "../../table/dataset.ts";
import type { Draws } from "../../table/draws.ts";
import { checkedSettings, checkSuits, type Experiment } from "../experiment.ts";
import { scoredAnswer } from "../run/assess.ts";
import { rankedBaselines } from "../run/baselines.ts";
import type { Fit } from "../run/fit.ts";
import type { Outcome } from "../run/perform.ts";
import { reuseFit } from "../run/reuse.ts";
import { prepareTrial, type Trial } from "../run/trial.ts";
import { yardstickOf } from "../run/yardstick.ts";
import { hiddenBy, type Setup } from "../setup.ts";

export interface SweepPlan {
  setup: Setup;
  setting: string;
  values: SettingValue[];
  /** They count up from the experiment's own, which alone chooses the hidden cells. */
  seeds: number;
  /** A fit for every seed to draw from, when the setting is one of sampling. */
  saved?: Fit;
}

/** Runs to the end. With `saved`, nothing is trained. */
export type RunOnce = (trial: Trial, experiment: Experiment, saved?: Fit) => Promise<Outcome>;

const MOST_RUNS = 200;

function checkedValues({ setup: { experiment }, setting, values, seeds, saved }: SweepPlan): SettingValue[] {
  const model = findModel(experiment.model);
  const distinct = [...new Set(values.map((value) => checkedSettings(model, { [setting]: value })[setting]))];
  if (distinct.length < 2) throw new LacunaError(`Give at least two different values of ${setting} to compare.`);
  if (distinct.length * seeds > MOST_RUNS)
    throw new LacunaError(
      `That is ${distinct.length * seeds} runs; take fewer values or seeds, for at most ${MOST_RUNS}.`,
    );
  if (saved && !model.settings[setting].drawing)
    throw new LacunaError(
      `The setting ${setting} was fixed when the saved model was fitted; sweep it without that model.`,
    );
  if (experiment.task === "generate")
    throw new LacunaError("A sweep scores fills or forecasts; give a mask or a horizon.");
  return distinct;
}

/** `onStep` hears the result so far after each run. */
export async function sweep(
  data: Dataset,
  plan: SweepPlan,
  runOnce: RunOnce,
  onStep?: (sofar: SweepResult, done: number) => unknown,
): Promise<SweepResult> {
  const { setup, setting, seeds, saved } = plan;
  const { experiment } = setup;
  const [model, values] = [findModel(experiment.model), checkedValues(plan)];
  const { trial, truth: withheld } = prepareTrial(data, experiment, { hidden: hiddenBy(data, setup), backtest: true });
  const { truth, spreads } = yardstickOf(trial, experiment, withheld);
  if (!truth) throw new LacunaError("There is nothing to score a sweep on; hide some values, or shorten the horizon.");
  const variant = (value: SettingValue, seed: number): Experiment => ({
    ...experiment,
    seed: experiment.seed + seed,
    settings: { ...experiment.settings, [setting]: value },
  });
  // A value that cannot run should not be found out after the others have trained.
  for (const value of values) {
    if (saved) reuseFit(model, saved, variant(value, 0));
    else checkSuits(model, trial.training, variant(value, 0));
  }
  const [rival] = await rankedBaselines(trial, experiment, truth, spreads);
  const rolling = trial.backtest ? { horizon: experiment.horizon, origins: trial.backtest.origins } : undefined;
  const arena = arenaOf(truth, [rival], createRandom(experiment.seed), spreads, rolling);
  const scoresOf = (draws: Draws): CellScores => enter(arena, { title: "", draws }).scores;
  const baseline = { title: rival.title, crps: mean(scoresOf(rival.draws).crps) };
  if (Number.isNaN(baseline.crps))
    throw new LacunaError("A sweep goes by the CRPS, so it needs hidden numbers; only categories were hidden.");

  const scored = values.map((): CellScores[] => []);
  const resultNow = (): SweepResult => {
    const losses = scored
      .filter(({ length }) => length > 0)
      .map((runs) => runs[0].crps.map((_, cell) => mean(runs.map(({ crps }) => crps[cell]))));
    const best = losses.reduce((least, own) => (mean(own) < mean(least) ? own : least));
    const points = losses.map((own, at): SweepPoint => {
      const [runs, behind] = [scored[at], own === best ? null : pairedDifference(arena, own, best)];
      const coverage = mean(runs.map(({ covered }) => mean(covered)));
      return {
        value: values[at],
        crps: mean(own),
        interval: estimateMean(own, arena.resampling)?.interval ?? null,
        bySeed: runs.map(({ crps }) => mean(crps)),
        mae: mean(runs.map(({ error }) => mean(error.map(Math.abs)))),
        coverage: Number.isNaN(coverage) ? null : coverage,
        standing: own === best ? "best" : !behind || mayBeZero(behind) ? "tied" : "worse",
      };
    });
    return { model: model.id, setting, points, baseline };
  };
  for (const seed of range(seeds)) {
    let fit = saved;
    for (const [at, value] of values.entries()) {
      const outcome = await runOnce(trial, variant(value, seed), fit);
      if (model.settings[setting].drawing) fit ??= outcome.fit;
      scored[at].push(scoresOf(scoredAnswer(outcome).draws));
      await onStep?.(resultNow(), (seed * values.length + at + 1) / (seeds * values.length));
    }
  }
  return resultNow();
}
