import type { ScheduleShape } from "../../../diffusion/schedule.ts";
import type { SamplerSettings } from "../../common/settings/sampler.ts";
import type { ForecastSettings } from "../common/settings.ts";
import type { ForecasterState } from "../common/training.ts";

export type StatsSettings = ForecastSettings &
  SamplerSettings & {
    learnSchedule: boolean;
    schedule: ScheduleShape;
    steps: number;
    lastBeta: number;
    width: number;
    rounds: number;
    scheduleSteps: number;
    barrierWeight: number;
    endWeight: number;
    initWeight: number;
    progressWeight: number;
    smoothWeight: number;
    objectiveWeight: number;
    betaMin: number;
    betaMax: number;
  };

export interface StatsState extends ForecasterState {
  betas: number[];
}
