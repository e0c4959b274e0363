/** Plays the transport: noise rises, then falls, with a rest at each end. */
import type { Picture } from "../../engine/lab/picture.ts";
import type { Frame, Trace } from "../../models/contract.ts";
import { clamp } from "../../numeric/summary.ts";
import { getState, setState, useStore } from "./store.ts";

const SECONDS = { forward: 3, reverse: 4.5, restClean: 1.8, restNoisy: 0.4 };
const FRAME_MILLISECONDS = 50;

export function stepsOf(trace: Trace | null | undefined): number {
  return trace ? Math.max(trace.forward.length - 1, trace.reverse[0].step) : 0;
}

/** Beside other runs, a model with no steps still needs a scale to scrub along. */
export function transportSteps(picture: Picture | null): number {
  return stepsOf(picture?.trace) || 50;
}

/** The step that the transport stands on. A view that reads it redraws only when that changes. */
export function useStep(picture: Picture | null): number {
  return useStore(({ level }) => Math.round(level * stepsOf(picture?.trace)));
}

/** The reverse frame nearest to a step, since a sampler may skip some. */
export function frameIndexAt(frames: Frame[], step: number): number {
  const distances = frames.map((frame) => Math.abs(frame.step - step));
  return distances.indexOf(Math.min(...distances));
}

export function goToStep(step: number): void {
  const { picture, level, direction } = getState();
  const next = clamp(step / transportSteps(picture), 0, 1);
  setState({
    level: next,
    playing: false,
    direction: next === level ? direction : next > level ? "forward" : "reverse",
  });
}

export function startPlayback(): void {
  let rest = 0;
  setInterval(() => {
    const { playing, picture, level, direction } = getState();
    if (!playing || !picture || document.hidden) return;
    const elapsed = FRAME_MILLISECONDS / 1000;
    rest -= elapsed;
    if (rest > 0) return;
    if (direction === "reverse" ? level === 0 : level === 1)
      return setState({ direction: level === 0 ? "forward" : "reverse" });
    // A model with no forward process starts each round from its first iteration.
    const rise = picture.trace?.forward.length === 0 ? 1 : elapsed / SECONDS.forward;
    const next = clamp(level + (direction === "forward" ? rise : -elapsed / SECONDS.reverse), 0, 1);
    rest = next === 0 ? SECONDS.restClean : next === 1 ? SECONDS.restNoisy : 0;
    setState({ level: next });
  }, FRAME_MILLISECONDS);
}
