/** Works a scene out. The page does it through its store and workers, and the tests in their own thread. */
import { DEFAULT_EXPERIMENT } from "../../engine/defaults.ts";
import type { demonstrations } from "../../engine/lab/demonstrations.ts";
import type { Lab } from "../../engine/lab/lab.ts";
import type { Setup } from "../../engine/setup.ts";
import { parseMask } from "../../mask/spec.ts";
import { cloudOf } from "../../plane/cloud.ts";
import { columnOf, type Dataset } from "../../table/dataset.ts";
import { samplingFor, USUAL_CHOICES } from "../playground/choices.ts";
import type { PlaneScene, Scene, Staged, StagedPlane, StagedRun } from "./lesson.ts";
import { present } from "./measures.ts";

type Asked<Methods extends Record<string, (...values: never[]) => unknown>> = {
  [Name in keyof Methods]: (
    ...values: Parameters<Methods[Name]>
  ) => ReturnType<Methods[Name]> | Promise<Awaited<ReturnType<Methods[Name]>>>;
};

export interface Bench {
  open(sample: string): Promise<Dataset>;
  run(setup: Setup): Promise<Pick<StagedRun, "id" | "assessment" | "probes">>;
  lab: Asked<Pick<Lab, "hide" | "picture" | "filledMean">>;
  demonstrations: Asked<Pick<typeof demonstrations, "plane" | "slowStep">>;
}

const PARTICLES = 600;

export function featureIn({ features }: Dataset, column: string | undefined, otherwise = 0): number {
  return column === undefined ? otherwise : features.findIndex(({ name }) => name === column);
}

async function performRuns(scene: Scene, data: Dataset, { run, lab }: Bench): Promise<StagedRun[]> {
  const { mask = "none", row = 0, schedule = null } = scene;
  const feature = featureIn(data, scene.column);
  const runs: StagedRun[] = [];
  for (const changes of scene.runs ?? [{}]) {
    const experiment = { ...DEFAULT_EXPERIMENT, model: "gaussian", ...changes };
    const setup = { mask: parseMask(mask), strokes: [], experiment };
    const { id, assessment, probes } = await run(setup);
    const picture = present(await lab.picture(id, { row, schedule }), "picture");
    const [{ cells: hidden }, filledMean] = [await lab.hide(setup), await lab.filledMean(id, feature)];
    runs.push({ id, assessment, probes, data, feature, hidden, filledMean, picture });
  }
  return runs;
}

async function performPlane({ drops = [], training, ...changes }: PlaneScene, bench: Bench): Promise<StagedPlane> {
  const choices = { ...USUAL_CHOICES, ...changes };
  const cloud = cloudOf(choices.shape);
  const order = { cloud, sampling: samplingFor(cloud, choices), drops, particles: PARTICLES };
  const network = training === undefined ? {} : { training: { course: training, until: training } };
  return { ...(await bench.demonstrations.plane({ ...order, ...network })), cloud };
}

export async function perform(scene: Scene, bench: Bench): Promise<Staged> {
  const data = scene.sample === undefined ? null : await bench.open(scene.sample);
  const runs = data ? await performRuns(scene, data, bench) : [];
  const planes: StagedPlane[] = [];
  for (const plane of scene.planes ?? []) planes.push(await performPlane(plane, bench));
  const trainingStep =
    data && scene.trainingStep !== undefined
      ? await bench.demonstrations.slowStep(columnOf(data, featureIn(data, scene.column)), scene.trainingStep)
      : null;
  return { runs, planes, trainingStep };
}
