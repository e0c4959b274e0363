/** The trial behind "Automatic": the first training steps of a run, timed on both backends side by side. */
import { findModel } from "../../models/registry.ts";
import type { Dataset, Group } from "../../table/dataset.ts";
import { takeRows } from "../../table/windows.ts";
import type { BackendName } from "../../tensor/backend.ts";
import { checkSuits, type Experiment, goalOf, misfitOf, settingsOf } from "../experiment.ts";
import { ModelDriver } from "./model-driver.ts";
import { startTensors } from "./start.ts";

export interface TimingOrder {
  data: Dataset;
  experiment: Experiment;
  backend: BackendName;
}

/** The milliseconds that the whole fit would take at the pace seen. Null if no pace was seen in time. */
export type Pace = number | "failed" | null;

/** Steps for this long give a pace, so a quick start ends the trial early. */
const ENOUGH_MILLISECONDS = 700;
const SAMPLE_ROWS = 1000;

/** A step's time hardly depends on the file's length, but the work before the first step does. */
export function sampleForTiming(data: Dataset, experiment: Experiment): Dataset {
  const [model, goal] = [findModel(experiment.model), goalOf(experiment)];
  const rows = SAMPLE_ROWS + 4 * goal.horizon;
  const stretches = data.groups
    .filter(({ start }) => start < rows)
    .map((group): Group => ({ ...group, end: Math.min(group.end, rows) }));
  const sample = takeRows(data, stretches);
  return misfitOf(model, sample, goal, settingsOf(model, experiment)) ? data : sample;
}

export async function warmUp(id: string, backend: BackendName): Promise<void> {
  await startTensors(backend);
  await findModel(id).load();
}

/**
 * Trains a model that is then thrown away, so the run's own random streams are not touched. It reports each new
 * estimate, since its worker may be ended at any moment.
 */
export async function timeFit(
  { data, experiment, backend }: TimingOrder,
  report: (pace: Pace) => unknown,
): Promise<void> {
  const model = findModel(experiment.model);
  checkSuits(model, data, experiment);
  const { tensorCount } = await import("../../tensor/backend.ts");
  const before = tensorCount();
  const driver = new ModelDriver(model, experiment.seed, backend);
  const marks: { done: number; at: number }[] = [];
  for await (const event of driver.fit(data, goalOf(experiment), settingsOf(model, experiment))) {
    if (event.type === "backend") return void (await report("failed"));
    // Work before the network is built is the same on both backends.
    if (event.type !== "progress" || (marks.length === 0 && tensorCount() === before && event.done < 1)) continue;
    const last = { done: event.done, at: performance.now() };
    marks.push(last);
    // The early steps pay for compiling, so the later half is timed.
    const first = marks.findLast(({ at }) => at < (marks[0].at + last.at) / 2);
    if (first && last.done > first.done) await report((last.at - first.at) / (last.done - first.done));
    if (last.at - marks[0].at > ENOUGH_MILLISECONDS && marks.length > 4) return;
  }
}
