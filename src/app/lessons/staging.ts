/** Puts a lesson's scene on the stage. */
import { DEFAULT_EXPERIMENT } from "../../engine/defaults.ts";
import { LacunaError } from "../../errors.ts";
import { parseMask } from "../../mask/spec.ts";
import { columnOf } from "../../table/dataset.ts";
import { SAMPLES } from "../samples.ts";
import { demonstrate } from "../state/demonstrations.ts";
import { openSample } from "../state/files.ts";
import { lab } from "../state/lab.ts";
import { showRunOf } from "../state/scene.ts";
import { getState, type Run, type State, setState } from "../state/store.ts";
import type { Scene, Staged } from "./lesson.ts";

/** The project that lessons opened. One that the user opened is never changed, even on the same sample. */
let own: State["project"] | undefined;

async function openFor({ sample: name }: Scene): Promise<void> {
  if (getState().project === own && own.id === null && getState().source?.name === name) return;
  const sample = SAMPLES.find(({ file }) => file === name);
  if (!sample || !(await openSample(sample))) throw new LacunaError(`The sample ${name} could not be opened.`);
  own = getState().project;
}

/** Null if the learner moved on meanwhile. */
export async function stage(scene: Scene, signal: AbortSignal): Promise<Staged | null> {
  await openFor(scene);
  const { file, feature: across, otherFeature: up, row: usual } = getState();
  if (signal.aborted || !file) return null;
  const names = file.data.features.map(({ name }) => name);
  const feature = scene.column ? names.indexOf(scene.column) : across;
  const otherFeature = scene.up ? names.indexOf(scene.up) : up;
  const { view = "diffusion", level = 0, schedule = null, row = usual } = scene;
  const playing = scene.playing === true && !matchMedia("(prefers-reduced-motion: reduce)").matches;
  // A scene that would play rests halfway for those who want no motion.
  const shown = { view, feature, otherFeature, row, playing, level: scene.playing && !playing ? 0.5 : level };
  setState({ ...shown, ...(!scene.slowStep && { slowStep: null }) });
  const runs: Run[] = [];
  for (const changes of scene.runs ?? [{}]) {
    const experiment = { ...DEFAULT_EXPERIMENT, model: "gaussian", ...changes };
    const run = await showRunOf({ mask: parseMask(scene.mask), strokes: [], experiment });
    if (signal.aborted) return null;
    if (!run) throw new LacunaError("The run did not finish.");
    runs.push(run);
  }
  setState({ schedule });
  const slowStep = scene.slowStep && (await demonstrate().slowStep(columnOf(file.data, feature), scene.slowStep.after));
  const picture = await lab.picture(runs[runs.length - 1].id, { row, schedule });
  if (signal.aborted || !picture) return null;
  if (scene.slowStep && slowStep) setState({ slowStep: { taken: slowStep, parts: scene.slowStep.parts } });
  return { data: file.data, feature, runs, picture, slowStep: slowStep ?? null };
}
