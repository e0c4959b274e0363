import { alphaBars } from "../../../diffusion/schedule.ts";
import { clamp, range } from "../../../numeric/summary.ts";
import { setState } from "../../state/store.ts";

const KNOTS = 5;

/** The signal left at evenly spaced steps, where the handles are. */
export function knotsOf(betas: number[]): number[] {
  const bars = alphaBars(betas);
  return range(KNOTS).map((knot) => {
    const step = ((knot + 1) * betas.length) / KNOTS;
    return bars[Math.floor(step)] + (step % 1) * (bars[Math.ceil(step)] - bars[Math.floor(step)]);
  });
}

/** Signal never comes back, so a handle pushes its neighbours along. */
export function moveKnot(knots: number[], moved: number, to: number): void {
  const height = clamp(to, 0, 0.999);
  const schedule = knots.map((knot, index) =>
    index < moved ? Math.max(knot, height) : index > moved ? Math.min(knot, height) : height,
  );
  setState({ schedule: schedule.map((knot) => Number(knot.toFixed(3))) });
}
