import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { App } from "./App.tsx";
import { SAMPLES } from "./samples.ts";
import { startBackends } from "./state/backend.ts";
import { openSample } from "./state/files.ts";
import { followChoices } from "./state/follow.ts";
import { showForecastColumn } from "./state/forecast-column.ts";
import { lastProject } from "./state/last-project.ts";
import { startPlayback } from "./state/playback.ts";
import { followRulings } from "./state/rulings.ts";
import { getState, setState, showProblem, until } from "./state/store.ts";
import { inTurn } from "./state/turns.ts";
import { startUndo } from "./state/undo.ts";
import "./styles/index.css";

const loadKeeping = (): Promise<typeof import("./state/keeping.ts")> => import("./state/keeping.ts");
const loadLinks = (): Promise<typeof import("./sharing/follow-link.ts")> => import("./sharing/follow-link.ts");

async function resumeLastProject(): Promise<boolean> {
  const id = lastProject();
  return id !== null && inTurn("your last project", async (turn) => (await loadKeeping()).resumeProject(turn, id));
}

/** Follows the address, or goes back to the last project, or else opens the first sample. */
async function openFirst(): Promise<void> {
  if (location.hash.length > 1) return (await loadLinks()).followLink(location.hash, resumeLastProject);
  if (await resumeLastProject()) return;
  const { problem, file } = getState();
  if (!file) await openSample(SAMPLES[0]);
  if (problem) setState({ problem });
}

/** None of this is needed for the first picture, so it waits for that. */
async function startTheRest(): Promise<void> {
  await until(
    ({ picture, source, project, guide, view }) =>
      guide !== null ||
      view === "result" ||
      picture !== null ||
      project.id !== null ||
      (source && !source.sample) === true,
  );
  (await loadKeeping()).startKeeping();
  (await loadLinks()).keepAddress();
  (await import("./offline.ts")).keepOffline();
}

// Zod otherwise tries to compile its checks, which the content security policy forbids.
Object.assign(globalThis, { __zod_globalConfig: { jitless: true } });
startBackends();
followChoices();
followRulings();
showForecastColumn();
startUndo();
startPlayback();
openFirst().catch(showProblem);
startTheRest().catch(showProblem);

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
