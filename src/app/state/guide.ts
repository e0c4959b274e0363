import { SAMPLES } from "../samples.ts";
import { openSample } from "./files.ts";
import { playFrom } from "./playback.ts";
import { getState, setState } from "./store.ts";

/** A link may have led straight into a lesson or the playground, with no file open. */
export function leaveGuide(): void {
  setState({ guide: null });
  playFrom("forward");
  if (!getState().file) void openSample(SAMPLES[0]);
}
