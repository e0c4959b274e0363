/** Plays the transport: noise rises, then falls, with a rest at each end. */
import type { Picture } from "../../engine/lab/picture.ts";
import type { Frame, Trace } from "../../models/contract.ts";
import { clamp } from "../../numeric/summary.ts";
import { isGoing, isInLesson } from "./selectors.ts";
import { getState, type State, setState, useStore } from "./store.ts";

const SECONDS = { forward: 3.2, reverse: 6, answer: 3, data: 1.4, noise: 0.5 };
/** The pace at the clean end, as a share of that at the noisy one. Most of what can be seen happens there. */
const SLOWEST = 0.3;
/** While a model runs, it needs the processor more. */
const BUSY_FRAME_MILLISECONDS = 66;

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
  goToLevel(step / transportSteps(getState().picture));
}

export function goToLevel(asked: number): void {
  const { level, direction } = getState();
  const next = clamp(asked, 0, 1);
  setState({
    level: next,
    playing: false,
    direction: next === level ? direction : next > level ? "forward" : "reverse",
  });
}

/** Whether the pictures show the way into noise. At rest on step 0 they show the answer, unless a lesson says otherwise. */
export function useNoising(): boolean {
  return useStore((state) => state.direction === "forward" && (state.level > 0 || state.playing || isInLesson(state)));
}

/** Seconds until the transport moves on. */
let rest = SECONDS.data;

function moved(level: number, direction: State["direction"], seconds: number): number {
  const pace = ((SLOWEST + (1 - SLOWEST) * level) * Math.log(1 / SLOWEST)) / (1 - SLOWEST);
  return clamp(level + ((direction === "forward" ? seconds : -seconds) * pace) / SECONDS[direction], 0, 1);
}

/** Starts a round from its clean or its noisy end. Those who want no motion get its outcome, at rest. */
export function playFrom(direction: State["direction"]): void {
  const playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  rest = playing && direction === "forward" ? SECONDS.data : 0;
  setState(
    playing
      ? { playing, direction, level: Number(direction === "reverse") }
      : { playing, direction: "reverse", level: 0 },
  );
}

export function startPlayback(): void {
  let last = 0;
  const advance = (now: number): void => {
    requestAnimationFrame(advance);
    const { playing, picture, level, direction, runs } = getState();
    if (runs.some(isGoing) && now - last < BUSY_FRAME_MILLISECONDS) return;
    // A hidden tab gets no frames, and goes on from where it was.
    const seconds = Math.min((now - last) / 1000, 0.2);
    last = now;
    if (!playing) rest = 0;
    const guided = isInLesson(getState());
    if (!playing || !(picture || guided)) return;
    rest -= seconds;
    if (rest > 0) return;
    // A model with no forward process starts each round from its first iteration.
    const rises = guided || picture?.trace?.forward.length !== 0;
    if (direction === "reverse" && level === 0) {
      rest = rises ? SECONDS.data : 0;
      setState({ direction: "forward" });
    } else if (direction === "forward" && level === 1) {
      rest = SECONDS.noise;
      setState({ direction: "reverse" });
    } else {
      const next = direction === "forward" && !rises ? 1 : moved(level, direction, seconds);
      rest = next === 0 && direction === "reverse" ? SECONDS.answer : next === 1 ? SECONDS.noise : 0;
      setState({ level: next });
    }
  };
  requestAnimationFrame(advance);
}
