/** Runs a model at its smallest size, so that two backends can be compared. */
import { fillWith, fitModel, openModel, resultOf, type TrainedModel } from "../../src/models/apply.ts";
import type { FitEvent, Model, Task } from "../../src/models/contract.ts";
import type { Settings } from "../../src/models/settings.ts";
import { createRandom } from "../../src/numeric/random.ts";
import { type Dataset, gapsOf } from "../../src/table/dataset.ts";
import { mixedRows, waves, withGaps, withLabels, withPlaces } from "../../src/testing/data.ts";

function problemFor(model: Model, task: Task) {
  const goal = { task, horizon: task === "forecast" ? 4 : 0 };
  const series = model.classifies ? withLabels(waves(48), 14) : withPlaces(waves(48));
  const data = withGaps(model.data.includes("series") ? series : mixedRows(48), 0.1);
  const firstEmpty =
    { impute: data.rows, forecast: data.rows - goal.horizon, generate: 0 }[task] * data.features.length;
  const asked: Dataset = { ...data, values: data.values.slice().fill(Number.NaN, firstEmpty) };
  const cells = gapsOf(asked).filter((cell) => task === "impute" || cell >= firstEmpty);
  return { data, goal, request: { ...goal, data: asked, cells, draws: 2 } };
}

export async function runTiny(
  model: Model,
  {
    task = model.tasks[0],
    resume,
    onEvent,
  }: { task?: Task; resume?: TrainedModel; onEvent?(event: FitEvent<TrainedModel>): void } = {},
): Promise<{ losses: number[]; draws: number[] }> {
  const { data, goal, request } = problemFor(model, task);
  const settings = { ...model.presets.quick, ...model.tiny } as Settings;
  const losses: number[] = [];
  const fitting = fitModel(model, data, { ...goal, settings, random: createRandom(1), resume: resume?.state });
  const trained = await resultOf(fitting, (event) => {
    if (event.type === "loss") losses.push(event.value);
    onEvent?.(event);
  });
  const open = await openModel(model, trained);
  const { values } = await resultOf(fillWith(open, request, createRandom(2))).finally(() => open.fitted.dispose?.());
  return { losses, draws: [...values] };
}
