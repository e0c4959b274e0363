/** What this browser remembers of backends. It has a key of its own in local storage, and no project depends on it. */
import { BACKEND_TITLES, type BackendChoice, type Finding } from "../../engine/backend/choice.ts";

const KEY = "lacuna.backend";
const FORMAT = 1;

export interface Timing extends Finding {
  /** The model and the sizes that were timed, and the same for the user to read. */
  workload: string;
  title: string;
  tries: number;
}

export interface KeptBackend {
  choice: BackendChoice;
  /** Newest first. */
  timings: Timing[];
}

function isTiming(value: Partial<Timing> | null): value is Timing {
  const texts = [value?.workload, value?.title, value?.reason];
  return texts.every((text) => typeof text === "string") && ["wasm", "webgpu"].includes(value?.backend ?? "");
}

export function readKeptBackend(): KeptBackend {
  try {
    const { version, choice, timings } = JSON.parse(localStorage.getItem(KEY) ?? "{}");
    if (version === FORMAT && Object.hasOwn(BACKEND_TITLES, choice))
      return { choice, timings: timings.filter(isTiming) };
  } catch {
    // Blocked or damaged storage remembers nothing.
  }
  return { choice: "automatic", timings: [] };
}

export function keepBackend(kept: KeptBackend): void {
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: FORMAT, ...kept }));
  } catch {
    // It then holds for this visit. Keeping the project reports that storage cannot be used.
  }
}
