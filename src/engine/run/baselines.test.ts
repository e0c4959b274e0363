import { expect, it } from "vitest";
import { sensorField } from "../../synthetic/sensor-field.ts";
import { spreadsOf } from "../../table/dataset.ts";
import { DEFAULT_EXPERIMENT } from "../defaults.ts";
import { hiddenBy } from "../setup.ts";
import { rankedBaselines } from "./baselines.ts";
import { prepareTrial } from "./trial.ts";

it("tries every simple rule but the model itself, and inverse distance for a spatial model", async () => {
  const data = sensorField(72, 6);
  const tried = async (model) => {
    const experiment = { ...DEFAULT_EXPERIMENT, model };
    const hidden = hiddenBy(data, { mask: { kind: "block", share: 0.2 }, strokes: [], experiment });
    const { trial, truth } = prepareTrial(data, experiment, { hidden });
    return (await rankedBaselines(trial, experiment, truth, spreadsOf(data))).map((each) => each.model).sort();
  };
  expect(await tried("dynasti")).toEqual(["inverse-distance", "last-value", "linear", "mean", "seasonal-naive"]);
  expect(await tried("linear")).toEqual(["last-value", "mean", "seasonal-naive"]);
});
