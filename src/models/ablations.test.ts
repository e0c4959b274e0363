import { beforeAll, describe, expect, it } from "vitest";
import { startBackend } from "../tensor/backend.ts";
import { mixedRows, waves, withGaps, withLabels, withPlaces } from "../testing/data.ts";
import { fitAndFill } from "../testing/fill.ts";
import { asked, HORIZON } from "../testing/forecasts.ts";
import { models } from "./registry.ts";

beforeAll(() => startBackend("wasm"));

// A model's own tests check its idea in its parts. These check that a whole run uses it.
describe.each(models.filter(({ paper }) => paper))("$id", (model) => {
  it("has its own idea on in both presets", () => {
    for (const preset of Object.values(model.presets)) {
      for (const [key, off] of Object.entries(model.ablation.settings)) expect(preset[key], key).not.toBe(off);
    }
  });

  it("draws otherwise without it", async () => {
    const [task] = model.tasks;
    const whole = model.data[0] === "table" ? mixedRows(40) : withPlaces(waves(40));
    const data = task === "forecast" ? whole : withGaps(model.classifies ? withLabels(whole, 10) : whole, 0.15);
    const order = { task, draws: 1, ...(task === "forecast" && { horizon: HORIZON, asked: asked(data) }) };
    // TDM's map starts as the identity, and needs a few steps to tell.
    const settings = { ...model.tiny, ...("trainSteps" in model.settings && { trainSteps: 8 }) };
    const drawn = async (changes) =>
      (await fitAndFill(model, data, { ...order, settings: { ...settings, ...changes } })).values;
    expect(await drawn(model.ablation.settings)).not.toEqual(await drawn({}));
  });
});
