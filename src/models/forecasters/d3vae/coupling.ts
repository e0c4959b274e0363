/** The coupled forward process: one step for history and target, with the target on a gentler schedule. */
import { makeBetas } from "../../../diffusion/schedule.ts";

export interface Coupling {
  steps: number;
  lastBeta: number;
  targetRate: number;
}

export function coupledBetas({ steps, lastBeta, targetRate }: Coupling): Record<"history" | "target", number[]> {
  const history = makeBetas("linear", steps, 0, lastBeta);
  return { history, target: history.map((beta) => targetRate * beta) };
}
