import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { detectAdapter } from "../tensor/adapter.ts";
import { App } from "./App.tsx";
import { SAMPLES } from "./samples.ts";
import { openSample } from "./state/files.ts";
import { followChoices } from "./state/follow.ts";
import { labWorker } from "./state/lab.ts";
import { startPlayback } from "./state/playback.ts";
import { setState } from "./state/store.ts";
import "./styles/index.css";

labWorker.addEventListener("error", () => setState({ problem: "Lacuna's engine stopped; reload the page to go on." }));
followChoices();
startPlayback();
void openSample(SAMPLES[0]);
void detectAdapter().then((adapter) => setState({ adapter, backend: adapter === "hardware" ? "webgpu" : "wasm" }));

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
