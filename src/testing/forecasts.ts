/** For tests of forecasters. */
import { resultOf } from "../models/apply.ts";
import type { Fitted, Model, Trace } from "../models/contract.ts";
import type { Settings } from "../models/settings.ts";
import { createRandom } from "../numeric/random.ts";
import { type Dataset, datasetOf, gapsOf } from "../table/dataset.ts";
import { waves, withGaps } from "./data.ts";

export const HORIZON = 6;

/** With the last rows of each group emptied. */
export function asked(data: Dataset): Dataset {
  const [values, width] = [data.values.slice(), data.features.length];
  for (const { end } of data.groups) values.fill(Number.NaN, (end - HORIZON) * width, end * width);
  return { ...data, values };
}

export async function tinyForecaster(model: Model, data: Dataset, changes: Settings = {}): Promise<Fitted> {
  const settings = { ...model.presets.quick, ...model.tiny, ...changes } as Settings;
  const implementation = await model.load();
  const context = { task: "forecast", horizon: HORIZON, settings, random: createRandom(1) } as const;
  return implementation.open(await resultOf(implementation.fit(data, context)), settings);
}

export async function traceOf(fitted: Fitted, data: Dataset, betas?: number[]): Promise<Trace | undefined> {
  return fitted.trace?.({ task: "forecast", horizon: HORIZON, data, draws: 2, betas }, createRandom(2));
}

const constant = waves(60);
for (let cell = 0; cell < constant.values.length; cell += 3) constant.values[cell] = 5;

export const AWKWARD_FILES: Record<string, Dataset> = {
  "one column": waves(60, 1),
  "80 columns": waves(40, 80),
  "ten rows": waves(10),
  "90% gaps": withGaps(waves(80), 0.9),
  "a constant column": constant,
  "nothing but a constant": datasetOf("series", ["level"], new Array(30).fill(1)),
  "a short group": {
    ...waves(60),
    groups: [
      { name: "a", start: 0, end: 52 },
      { name: "b", start: 52, end: 60 },
    ],
  },
};

export async function forecastsFinitely(model: Model, data: Dataset): Promise<boolean> {
  const fitted = await tinyForecaster(model, data, { trainSteps: 2 });
  const shown = asked(data);
  const width = data.features.length;
  const ahead = (cell: number): boolean =>
    data.groups.some(({ end }) => cell >= (end - HORIZON) * width && cell < end * width);
  const cells = gapsOf(shown).filter(ahead);
  const filling = fitted.fill({ task: "forecast", horizon: HORIZON, data: shown, cells, draws: 2 });
  const { values } = await resultOf(filling.run(0, createRandom(2)));
  fitted.dispose?.();
  return values.length > 0 && values.every(Number.isFinite);
}
