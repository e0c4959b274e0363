/** How StaTS's settings become a schedule and the rules for learning it. The schedule bench uses them too. */
import { PAPER_RULES, type ScheduleRules } from "../../../diffusion/learned-schedule.ts";
import { makeBetas } from "../../../diffusion/schedule.ts";
import { clamp } from "../../../numeric/summary.ts";
import type { StatsSettings } from "./types.ts";

export function rulesOf(settings: StatsSettings): ScheduleRules {
  const weights = {
    barrier: settings.barrierWeight,
    end: settings.endWeight,
    init: settings.initWeight,
    progress: settings.progressWeight,
    smooth: settings.smoothWeight,
    objective: settings.objectiveWeight,
  };
  return { ...PAPER_RULES, weights, box: [settings.betaMin, settings.betaMax] };
}

export function startingBetas({ schedule, steps, lastBeta, betaMin, betaMax }: StatsSettings): number[] {
  return makeBetas(schedule, steps, 1e-5, lastBeta).map((beta) => clamp(beta, betaMin, betaMax));
}
