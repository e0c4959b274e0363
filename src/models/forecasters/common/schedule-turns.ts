/** StaTS's first stage, in which a schedule and its denoiser train in turns. Any model with `train` may use it. */
import type { ScheduleUpdate } from "../../../diffusion/learned-schedule.ts";
import type { Random } from "../../../numeric/random.ts";
import type { FitEvent } from "../../contract.ts";

export interface Turns {
  /** 0 keeps the schedule fixed. */
  rounds: number;
  /** The denoiser's steps over both stages. */
  trainSteps: number;
  /** The share of those that stage one takes. */
  share: number;
  /** Schedule updates in a round. */
  updates: number;
}

export interface ScheduleTurns {
  /** The last denoiser step of stage one. */
  end: number;
  stage(step: number): string;
  after(step: number, random: Random): AsyncGenerator<FitEvent<never>>;
}

/** `update` takes one projected step, and keeps its betas for the denoiser's next steps. */
export function scheduleTurns(turns: Turns, update: (random: Random) => Promise<ScheduleUpdate>): ScheduleTurns {
  const roundSteps = Math.max(1, Math.floor((turns.share * turns.trainSteps) / Math.max(turns.rounds, 1)));
  const end = Math.min(turns.rounds * roundSteps, turns.trainSteps);
  return {
    end,
    stage: (step) => (step <= end ? "Learning the schedule" : "Training the denoiser"),
    async *after(step, random): AsyncGenerator<FitEvent<never>> {
      if (step > end || step % roundSteps !== 0) return;
      for (let count = 1; count <= turns.updates; count++) {
        const data = await update(random.fork(count));
        yield { type: "probe", name: "schedule", data };
        yield {
          type: "loss",
          series: "schedule",
          step: (step / roundSteps - 1) * turns.updates + count,
          value: data.after,
        };
      }
    },
  };
}
