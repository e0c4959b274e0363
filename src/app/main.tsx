import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { detectAdapter } from "../tensor/adapter.ts";
import { App } from "./App.tsx";
import { SAMPLES } from "./samples.ts";
import { inTurn, openSample } from "./state/files.ts";
import { followChoices } from "./state/follow.ts";
import { labWorker } from "./state/lab.ts";
import { lastProject } from "./state/last-project.ts";
import { startPlayback } from "./state/playback.ts";
import { getState, setState, showProblem, useStore } from "./state/store.ts";
import "./styles/index.css";
import "./styles/data.css";

const loadKeeping = (): Promise<typeof import("./state/keeping.ts")> => import("./state/keeping.ts");

/** Goes back to the last project, or else opens the first sample. */
async function openFirst(): Promise<void> {
  const id = lastProject();
  if (id && (await inTurn("your last project", async () => (await loadKeeping()).resumeProject(id)))) return;
  const { problem, file } = getState();
  if (!file) await openSample(SAMPLES[0]);
  if (problem) setState({ problem });
}

/** The store's script is not needed for the first picture, so it waits for that. */
const stopWaiting = useStore.subscribe(({ picture, source, project }) => {
  if (!picture && !project.id && (!source || source.sample)) return;
  stopWaiting();
  loadKeeping().then(({ startKeeping }) => startKeeping(), showProblem);
});

labWorker.addEventListener("error", () => setState({ problem: "Lacuna's engine stopped; reload the page to go on." }));
followChoices();
startPlayback();
void openFirst();
void detectAdapter().then((adapter) => setState({ adapter, backend: adapter === "hardware" ? "webgpu" : "wasm" }));

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
