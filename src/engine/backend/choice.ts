/** Which backend a trial speaks for, and how to say so. It loads no model, so the page may use it. */
import type { BackendName } from "../../tensor/backend.ts";
import type { Paces } from "./race.ts";

export type BackendChoice = BackendName | "automatic";

export const BACKEND_TITLES: Record<BackendChoice, string> = { automatic: "Automatic", wasm: "WASM", webgpu: "WebGPU" };

export interface Finding {
  backend: BackendName;
  /** A sentence. */
  reason: string;
  /** False when a backend was too slow to be timed. It may only have been starting up, so it deserves another try. */
  conclusive: boolean;
}

/** `guess` is taken when neither backend could be timed. */
export function findingOf({ wasm, webgpu }: Paces, guess: BackendName): Finding {
  if (webgpu === "failed") return { backend: "wasm", reason: "WebGPU could not run this model.", conclusive: false };
  if (wasm === "failed") {
    return { backend: webgpu === null ? "wasm" : "webgpu", reason: "The trial failed on WASM.", conclusive: false };
  }
  if (wasm === null && webgpu === null) {
    const reason = "Two seconds were too short to time either backend.";
    return { backend: guess, reason, conclusive: false };
  }
  const backend = (wasm ?? Infinity) <= (webgpu ?? Infinity) ? "wasm" : "webgpu";
  const [faster, slower] = [BACKEND_TITLES[backend], BACKEND_TITLES[backend === "wasm" ? "webgpu" : "wasm"]];
  if (wasm === null || webgpu === null) {
    const reason = `${faster} was training within two seconds, and ${slower} was too slow to be timed.`;
    return { backend, reason, conclusive: false };
  }
  const ratio = Number((Math.max(wasm, webgpu) / Math.min(wasm, webgpu)).toPrecision(2));
  const lead = ratio > 1 ? `${ratio.toLocaleString("en-US")} times as fast as` : "about as fast as";
  return { backend, reason: `${faster} trained ${lead} ${slower}.`, conclusive: true };
}
