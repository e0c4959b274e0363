import { flushSync } from "react-dom";
import type { TitledChart } from "../../../chart/spec.ts";
import { standaloneSvg } from "../../../chart/svg.ts";
import { LacunaError } from "../../../errors.ts";
import { getState, setState } from "../../state/store.ts";
import { download } from "../../ui/download.ts";
import { useLeastSharpness } from "../use-canvas.ts";
import { paintElement } from "./paint-element.ts";

const SHARPNESS = 2;
const FRAMES = { forward: 40, reverse: 60, rest: 20 };
const FRAME_MILLISECONDS = 60;

const nameOf = (title: string): string =>
  title
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu)
    ?.join("-")
    .slice(0, 80) ?? "picture";

export async function savePng(figure: Element, title: string): Promise<void> {
  const canvas = document.createElement("canvas");
  flushSync(() => useLeastSharpness.setState(SHARPNESS, true));
  paintElement(figure, canvas, SHARPNESS);
  useLeastSharpness.setState(1, true);
  const image = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!image) throw new LacunaError("This picture is too large for the browser to save.");
  download(`${nameOf(title)}.png`, image);
}

export function saveSvg(chart: TitledChart): void {
  const style = getComputedStyle(document.documentElement);
  download(
    `${nameOf(chart.title)}.svg`,
    standaloneSvg(chart, (name) => style.getPropertyValue(`--${name}`).trim()),
  );
}

/** Plays one round of noising and denoising, and records the figures as it goes. */
export async function saveAnimation(figures: Element): Promise<void> {
  const mimeType = "video/webm";
  if (!globalThis.MediaRecorder?.isTypeSupported(mimeType)) {
    throw new LacunaError("This browser cannot record WebM; save single pictures, or use Chrome or Firefox.");
  }
  const canvas = document.createElement("canvas");
  const { level, direction, playing } = getState();
  paintElement(figures, canvas, 1);
  const recorder = new MediaRecorder(canvas.captureStream(), { mimeType, videoBitsPerSecond: 4e6 });
  const video = new Promise<Blob>((resolve) => recorder.addEventListener("dataavailable", ({ data }) => resolve(data)));
  recorder.start();
  for (let frame = 0; frame <= FRAMES.forward + FRAMES.reverse + FRAMES.rest && figures.isConnected; frame++) {
    const rising = frame <= FRAMES.forward;
    const at = rising ? frame / FRAMES.forward : Math.max(1 - (frame - FRAMES.forward) / FRAMES.reverse, 0);
    setState({ playing: false, level: at, direction: rising ? "forward" : "reverse" });
    await new Promise((resolve) => setTimeout(resolve, FRAME_MILLISECONDS));
    if (figures.isConnected) paintElement(figures, canvas, 1);
  }
  recorder.stop();
  setState({ level, direction, playing });
  download("diffusion.webm", await video);
}
