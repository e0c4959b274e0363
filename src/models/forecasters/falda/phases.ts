import type { FaldaSettings } from "./types.ts";

export type Phase = "warm-up" | "denoiser" | "fine-tuning";
export type Turns = Pick<FaldaSettings, "trainSteps" | "epochSteps" | "warmUpEpochs" | "tuneEvery">;

/** What a training step, counted from 1, adds to the point losses (eq. 11). The last epoch is always the denoiser's. */
export function phaseAt(step: number, { trainSteps, epochSteps, warmUpEpochs, tuneEvery }: Turns): Phase {
  const epoch = Math.floor((step - 1) / epochSteps);
  if ((epoch + 1) * epochSteps >= trainSteps) return "denoiser";
  if (epoch < warmUpEpochs) return "warm-up";
  return epoch % tuneEvery === 0 ? "fine-tuning" : "denoiser";
}
