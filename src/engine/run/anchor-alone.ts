/** What an anchored run would have answered without its network, so that the network gets only its own credit. */
import { ANCHOR_ALONE, anchorIn } from "../../models/anchor/index.ts";
import { resultOf } from "../../models/apply.ts";
import { findModel } from "../../models/registry.ts";
import type { Draws } from "../../table/draws.ts";
import { ModelDriver } from "../backend/model-driver.ts";
import { drawAnswer } from "./draw.ts";
import type { Outcome } from "./perform.ts";
import type { Trial } from "./trial.ts";

/** Draws for the question that is scored. Null for a run without an anchor. */
export async function anchorAlone(trial: Trial, { fit: { trained }, experiment }: Outcome): Promise<Draws | null> {
  if (!anchorIn(trained)) return null;
  const driver = new ModelDriver(findModel(trained.model), experiment.seed, "wasm");
  const fit = { trained: { ...trained, settings: { ...trained.settings, ...ANCHOR_ALONE } }, calibration: null };
  const labels = { phase: "Auditing", stream: trial.backtest ? "backtest draws" : "draws" };
  return (await resultOf(drawAnswer(driver, fit, trial.backtest ?? trial.main, trial.training, experiment, labels)))
    .draws;
}
