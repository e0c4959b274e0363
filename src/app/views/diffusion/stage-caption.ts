import { formatPercent } from "../../../chart/format.ts";
import type { Picture } from "../../../engine/lab/picture.ts";
import type { Task } from "../../../models/contract.ts";
import type { StageWindow } from "./stage-window.ts";

export interface Caption {
  headline: string;
  text: string;
}

export interface Moment {
  step: number;
  noising: boolean;
  task: Task;
}

/** Under this share of signal, nothing of it can be seen. */
const DROWNED = 0.02;

function opening({ gap }: StageWindow, task: Task): Caption {
  if (task === "generate")
    return { headline: "Real data", text: "A stretch of the file. Can a model make more like it?" };
  if (task === "forecast")
    return { headline: "The story so far", text: "A forecast is a gap at the end. What comes next?" };
  if (!gap) return { headline: "A signal", text: "It has no gap here. Drag across the picture to cut one." };
  const length = gap[1] - gap[0] + 1;
  const missing = length === 1 ? "Single values are missing." : `${length} values in a row are missing.`;
  return { headline: "A signal with a gap", text: `${missing} What could they have been?` };
}

function ending({ truth, gap }: StageWindow, task: Task, bands: Picture["bands"], feature: number): Caption {
  if (!gap) return { headline: "The signal is back", text: "It has no gap here. Drag across the picture to cut one." };
  if (task === "generate")
    return { headline: "New data", text: "None of these lines is in the file. Each began as noise." };
  const headline = task === "forecast" ? "Many futures" : "Many answers, not one";
  const { low = [], high = [] } = bands?.[feature] ?? {};
  const hidden = [...truth.keys()].filter((row) => Number.isFinite(truth[row] + low[row]));
  const held = hidden.filter((row) => truth[row] >= low[row] && truth[row] <= high[row]);
  const check = hidden.length > 0 ? ` Here the band holds ${held.length} of the ${hidden.length} hidden values.` : "";
  return { headline, text: `Their spread is the model's doubt.${check}` };
}

/** What is happening on the stage, in a headline and a line. */
export function captionOf(
  window: StageWindow,
  { step, noising, task }: Moment,
  picture: Picture,
  feature: number,
): Caption {
  if (step === 0) return noising ? opening(window, task) : ending(window, task, picture.bands, feature);
  const signal = window.signalAt(Math.round(step));
  if (noising) {
    if (signal < DROWNED)
      return { headline: "Only noise is left", text: "Any signal ends like this, and noise is easy to make." };
    const where = window.noised.every(Boolean)
      ? "Each step mixes in a little more"
      : "This model noises only what it must draw";
    return {
      headline: "Noise drowns it",
      text: `${where}. ${formatPercent(Math.min(signal, 0.999), signal > 0.99 ? 1 : 0)} of the signal is left.`,
    };
  }
  if (signal < DROWNED) return { headline: "Now run it backwards", text: "Each draw starts from noise of its own." };
  const guide = task === "generate" ? "as the file has taught it" : "guided by the data it can see";
  return {
    headline: "Draws condense out of noise",
    text: `At each step the model takes a little noise away, ${guide}.`,
  };
}
