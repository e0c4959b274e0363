/** What the audit says of the parts of a run: what its network adds to its anchor, and what calibration did. */
import { mayBeZero } from "../../audit/bootstrap.ts";
import { arenaOf, enter, pairedDifference } from "../../audit/scorecard.ts";
import { scoreDraws } from "../../audit/scores.ts";
import { anchorIn } from "../../models/anchor/index.ts";
import { anchorTitle } from "../../models/anchor/sentence.ts";
import { createRandom } from "../../numeric/random.ts";
import { mean } from "../../numeric/summary.ts";
import type { Credit } from "../../report/credit.ts";
import { anchorAlone } from "./anchor-alone.ts";
import type { Outcome } from "./perform.ts";
import type { Trial } from "./trial.ts";
import type { Yardstick } from "./yardstick.ts";

/** `lost` is whether a simple baseline won. */
export async function creditOf(
  trial: Trial,
  outcome: Outcome,
  { truth, spreads }: Yardstick,
  lost: boolean,
): Promise<Credit> {
  const { backtest, main, experiment, fit } = outcome;
  const { draws, uncalibrated } = backtest ?? main;
  if (!truth) return {};
  const coverageBefore = uncalibrated && scoreDraws(truth, uncalibrated, spreads).coverage;
  const credit: Credit = {
    ...(typeof coverageBefore === "number" && { coverageBefore }),
    ...(lost && fit.trained.settings.anchor === false && { offersAnchor: true }),
  };
  const [anchor, alone] = [anchorIn(fit.trained), await anchorAlone(trial, outcome)];
  if (!anchor || !alone) return credit;
  const entrants = [draws, alone].map((own) => ({ title: "", draws: own }));
  const rolling = backtest ? { horizon: experiment.horizon, origins: backtest.origins } : undefined;
  const arena = arenaOf(truth, entrants, createRandom(experiment.seed), spreads, rolling);
  const [own, other] = entrants.map((entrant) => enter(arena, entrant).scores.crps);
  const difference = pairedDifference(arena, own, other);
  if (!difference) return credit;
  const winner = mayBeZero(difference) ? "tie" : difference.value < 0 ? "network" : "anchor";
  return { ...credit, anchor: { title: anchorTitle(anchor), crps: mean(own), crpsAlone: mean(other), winner } };
}
