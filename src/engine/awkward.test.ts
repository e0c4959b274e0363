import { describe, expect, it } from "vitest";
import { LacunaError } from "../errors.ts";
import { resultOf } from "../models/apply.ts";
import { models } from "../models/registry.ts";
import { waves, withGaps, withPlaces } from "../testing/data.ts";
import { DEFAULT_EXPERIMENT } from "./defaults.ts";
import { runExperiment } from "./run/perform.ts";
import { prepareTrial } from "./run/trial.ts";

function changed(data, change) {
  const width = data.features.length;
  return { ...data, values: data.values.map((value, cell) => change(value, cell % width, cell)) };
}

const plain = waves(60, 4);
const five = waves(60, 5);
const AWKWARD = {
  "one column": withGaps(waves(60, 1), 0.1),
  "80 columns and 30 rows": withGaps(waves(30, 80), 0.02),
  "90% gaps": changed(plain, (value, column, cell) =>
    (Math.floor(cell / 4) + 3 * column) % 10 === 0 ? value : Number.NaN,
  ),
  "constant, duplicate, huge and tiny columns": withGaps(
    changed(five, (value, column, cell) => [5, value, five.values[cell - 1], 1e15 * value, 1e-15 * value][column]),
    0.1,
  ),
};

/** Every other case must give a result, so that none passes by being refused. */
const REFUSED = { "one column": ["dynasti", "inverse-distance", "tdm", "mcflow"] };

describe.each(models.flatMap((model) => model.tasks.map((task) => ({ model, task }))))(
  "$model.id, to $task",
  ({ model, task }) => {
    it.each(Object.keys(AWKWARD))("gives a finite result on %s, or a reason before it trains", async (name) => {
      const data = withPlaces({
        ...AWKWARD[name],
        ...(!model.data.includes("series") && { kind: "table", time: null }),
      });
      const experiment = {
        ...DEFAULT_EXPERIMENT,
        task,
        model: model.id,
        settings: model.tiny,
        draws: 2,
        horizon: 4,
        rows: 10,
      };
      let trained = false;
      const run = runExperiment(prepareTrial(data, experiment).trial, experiment, { backend: "wasm" });
      const ended = await resultOf(run, ({ type }) => {
        trained ||= type === "progress" || type === "loss";
      }).catch((error) => error);
      if (REFUSED[name]?.includes(model.id))
        return expect([ended instanceof LacunaError, trained], ended.stack).toEqual([true, false]);
      if (ended instanceof Error) throw ended;
      expect(ended.main.draws.values.length).toBeGreaterThan(0);
      expect(ended.main.draws.values.every(Number.isFinite)).toBe(true);
    });
  },
);
