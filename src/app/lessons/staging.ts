/** Puts a lesson's scene on the stage. */
import { create } from "zustand";
import { LacunaError } from "../../errors.ts";
import type { Dataset } from "../../table/dataset.ts";
import { SAMPLES } from "../samples.ts";
import { demonstrate } from "../state/demonstrations.ts";
import { openSample } from "../state/files.ts";
import { lab } from "../state/lab.ts";
import { showRunOf } from "../state/scene.ts";
import { getState, type Selection, type State, setState } from "../state/store.ts";
import type { Scene, Staged } from "./lesson.ts";
import { present } from "./measures.ts";
import { type Bench, featureIn, perform } from "./perform.ts";

/** It stays, marked as `leaving`, while the next scene is worked out. */
export const useOnStage = create<{ scene: Scene; staged: Staged; leaving: boolean } | null>(() => null);

/** The project that lessons opened. One that the user opened is never changed, even on the same sample. */
let own: State["project"] | undefined;

async function open(name: string): Promise<Dataset> {
  if (getState().project !== own || own.id !== null || getState().source?.name !== name) {
    useOnStage.setState(null, true);
    const sample = SAMPLES.find(({ file }) => file === name);
    if (!sample || !(await openSample(sample))) throw new LacunaError(`The sample ${name} could not be opened.`);
    own = getState().project;
  }
  return present(getState().file, "file").data;
}

function benchUntil(signal: AbortSignal): Bench {
  return {
    open,
    lab,
    demonstrations: {
      plane(order): ReturnType<Bench["demonstrations"]["plane"]> {
        signal.throwIfAborted();
        return demonstrate(order.training && "student").plane(order);
      },
      slowStep: (column, after) => demonstrate().slowStep(column, after),
    },
    async run(setup): ReturnType<Bench["run"]> {
      signal.throwIfAborted();
      const run = await showRunOf(setup);
      if (!run) throw new LacunaError("The run did not finish.");
      return run;
    },
  };
}

/** Where the transport stands when the scene is at rest. */
export function momentOf({
  level = 0,
  direction = "reverse",
}: Scene): Pick<Selection, "level" | "direction" | "playing"> {
  return { level, direction, playing: false };
}

/** Throws once the learner has moved on. */
export async function stage(scene: Scene, signal: AbortSignal): Promise<Staged> {
  useOnStage.setState((shown) => shown && { ...shown, leaving: true }, true);
  const staged = await perform(scene, benchUntil(signal));
  signal.throwIfAborted();
  const last = staged.runs.at(-1);
  if (last) {
    const { row = 0 } = scene;
    const otherFeature = featureIn(last.data, scene.up, getState().otherFeature);
    setState({ feature: last.feature, otherFeature, row, picture: { ...last.picture, run: last.id } });
  }
  setState({ ...momentOf(scene), view: "diffusion", schedule: scene.schedule ?? null });
  useOnStage.setState({ scene, staged, leaving: false }, true);
  return staged;
}
