/** The simple rules that a model has to beat, on the question that is scored. */
import { scoreDraws } from "../../audit/scores.ts";
import { resultOf } from "../../models/apply.ts";
import type { Model } from "../../models/contract.ts";
import { findModel } from "../../models/registry.ts";
import type { Dataset } from "../../table/dataset.ts";
import type { Draws } from "../../table/draws.ts";
import { ModelDriver } from "../backend/model-driver.ts";
import { type Experiment, goalOf, misfitOf } from "../experiment.ts";
import { drawAnswer } from "./draw.ts";
import { fitExperiment } from "./fit.ts";
import type { Trial } from "./trial.ts";

export interface Baseline {
  model: string;
  title: string;
  draws: Draws;
}

const MOST_SMOOTHED = 600;

/** Those that suit the run, bar the model itself. Of two that are equally good, the earlier is named. */
function candidatesFor({ training, backtest, main }: Trial, experiment: Experiment): Model[] {
  const repeats = ["last-value", "seasonal-naive"];
  const plain = training.kind === "series" ? ["linear", ...repeats, "mean"] : ["mean"];
  const imputers = findModel(experiment.model).spatial ? ["inverse-distance", ...plain] : plain;
  // These are fitted anew for each column at each origin.
  const smoothers =
    (backtest ?? main).data.groups.length * training.features.length <= MOST_SMOOTHED ? ["ets", "theta"] : ["theta"];
  const suited = (experiment.task === "forecast" ? [...repeats, "ridge", ...smoothers, "mean"] : imputers)
    .map(findModel)
    .filter(({ id }) => id !== experiment.model)
    .filter((model) => !misfitOf(model, training, goalOf(experiment), model.presets.quick));
  return suited.length > 0 ? suited : [findModel("gaussian")];
}

/** Fits the baseline, and gives the way to ask it for some number of draws. */
export async function fitBaseline(
  trial: Trial,
  experiment: Experiment,
  id: string,
): Promise<(draws: number) => Promise<Baseline>> {
  const model = findModel(id);
  const plain: Experiment = {
    ...experiment,
    model: id,
    preset: "quick",
    settings: {},
    calibrate: null,
    point: undefined,
  };
  const driver = new ModelDriver(model, experiment.seed, "wasm");
  const fit = await resultOf(fitExperiment(driver, trial.training, plain));
  const labels = { phase: "Auditing", stream: trial.backtest ? "backtest draws" : "draws" };
  return async (draws) => {
    const asked = drawAnswer(driver, fit, trial.backtest ?? trial.main, trial.training, { ...plain, draws }, labels);
    return { model: id, title: model.title, draws: (await resultOf(asked)).draws };
  };
}

/**
 * The strongest first. The others have a single draw, since only their point values count. With no truth to choose by,
 * there is one.
 */
export async function rankedBaselines(
  trial: Trial,
  experiment: Experiment,
  truth: Dataset | null,
  spreads: number[],
): Promise<Baseline[]> {
  const tried = [];
  for (const { id, draws: varies } of candidatesFor(trial, experiment).slice(0, truth ? undefined : 1)) {
    const draw = await fitBaseline(trial, experiment, id);
    const single = await draw(1);
    const scores = truth && scoreDraws(truth, single.draws, spreads);
    tried.push({ draw, varies, single, loss: scores?.mae ?? -(scores?.accuracy ?? 0) });
  }
  const [best, ...others] = tried.sort((a, b) => a.loss - b.loss);
  return [best.varies ? await best.draw(experiment.draws) : best.single, ...others.map(({ single }) => single)];
}
