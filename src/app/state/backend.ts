/** Choosing where a run's network is computed: by hand, or by timing it once on this device. */
import { type BackendChoice, findingOf } from "../../engine/backend/choice.ts";
import type { Experiment } from "../../engine/experiment.ts";
import type { CatalogueEntry } from "../../engine/lab/catalogue.ts";
import { counted } from "../../table/wording.ts";
import { detectAdapter } from "../../tensor/adapter.ts";
import { VERSION } from "../../version.ts";
import { type KeptBackend, keepBackend, readKeptBackend, type Timing } from "./kept-backend.ts";
import { lab } from "./lab.ts";
import { goingRun } from "./selectors.ts";
import { getState, type Run, type State, setState, useStore } from "./store.ts";

const MOST_TIMINGS = 40;
/** Browsers keep the shaders that they have compiled, so a later trial gets further. */
const MOST_TRIES = 3;
/** A model that WASM would take this long over is left to a graphics device, if neither could be timed. */
const LARGE_SECONDS = 300;
/** Settings that leave the time of a step as it is. */
const BESIDE_THE_STEP = /steps$|rate$/i;

/** The model that the lab has workers waiting for. */
let prepared: string | null = null;

function change(changes: Partial<KeptBackend>): void {
  const backends = { ...getState().backends, ...changes };
  setState({ backends });
  keepBackend(backends);
}

export function chooseBackend(choice: BackendChoice): void {
  change({ choice });
}

export function forgetTimings(): void {
  change({ timings: [] });
}

function workloadOf({ adapter, file }: State, { model, preset, settings, task, horizon }: Experiment): string {
  const sizes = Object.entries(settings).filter(([key]) => !BESIDE_THE_STEP.test(key));
  const goal = task === "forecast" ? horizon : task;
  return JSON.stringify([VERSION, adapter, model, preset, sizes.sort(), goal, file?.data.features.length]);
}

function timingOf(state: State, experiment: Experiment): Timing | undefined {
  const workload = workloadOf(state, experiment);
  return state.backends.timings.find((timing) => timing.workload === workload);
}

/** The model, if its next run begins with a trial. */
function modelToTime(state: State, experiment: Experiment): CatalogueEntry | undefined {
  if (state.backends.choice !== "automatic" || state.adapter === "none") return undefined;
  const model = state.catalogue.find(({ id, tensors }) => tensors && id === experiment.model);
  const known = model && timingOf(state, experiment);
  return known && (known.conclusive || known.tries >= MOST_TRIES) ? undefined : model;
}

export function startBackends(): void {
  setState({ backends: readKeptBackend() });
  addEventListener("storage", () => setState({ backends: readKeptBackend() }));
  void detectAdapter().then((adapter) => setState({ adapter }));
  useStore.subscribe((state) => {
    if (goingRun(state)) return;
    const model = modelToTime(state, state.experiment)?.id ?? null;
    // Preparing only saves time, so its failure is no news.
    if (model !== prepared) lab.prepareRace(model).catch(() => undefined);
    prepared = model;
  });
}

type Chosen = Pick<Run, "backend" | "whyBackend">;

async function time(model: CatalogueEntry, experiment: Experiment): Promise<Chosen> {
  const state = getState();
  const guess = state.adapter === "hardware" && (model.seconds ?? 0) > LARGE_SECONDS ? "webgpu" : "wasm";
  prepared = null;
  const finding = findingOf(await lab.raceBackends(experiment), guess);
  const timing: Timing = {
    ...finding,
    workload: workloadOf(state, experiment),
    title: `${model.title}, ${experiment.preset}, ${counted(state.file?.data.features.length ?? 0, "column")}`,
    tries: (timingOf(state, experiment)?.tries ?? 0) + 1,
  };
  const others = getState().backends.timings.filter(({ workload }) => workload !== timing.workload);
  change({ timings: [timing, ...others].slice(0, MOST_TIMINGS) });
  return { backend: finding.backend, whyBackend: `Chosen by a short trial on this device. ${finding.reason}` };
}

/** A run that `continues` a fit or a checkpoint keeps to the backend found before, so that it gives the same result. */
export async function backendFor(experiment: Experiment, continues: boolean, onTrial: () => void): Promise<Chosen> {
  const state = getState();
  if (state.backends.choice !== "automatic") return { backend: state.backends.choice };
  const [model, known] = [modelToTime(state, experiment), timingOf(state, experiment)];
  if (model && !(known && continues)) {
    onTrial();
    return time(model, experiment);
  }
  if (!known) return { backend: "wasm" };
  return { backend: known.backend, whyBackend: `Chosen by an earlier trial on this device. ${known.reason}` };
}
