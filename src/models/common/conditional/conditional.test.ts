import { beforeAll, describe, expect, it } from "vitest";
import { createRandom } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { datasetOf, gapsOf } from "../../../table/dataset.ts";
import { takeRows } from "../../../table/windows.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { waves, withGaps } from "../../../testing/data.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { resultOf } from "../../apply.ts";
import { csdi } from "../../series/csdi/index.ts";
import { ctdMtsi } from "../../series/ctd-mtsi/index.ts";
import { d3m } from "../../series/d3m/index.ts";
import { fadti } from "../../series/fadti/index.ts";
import { Examples } from "./examples.ts";

beforeAll(() => startBackend("wasm"));

const gappy = withGaps(waves(30), 0.2);

describe.each([csdi, fadti, ctdMtsi, d3m])("$id", (model) => {
  it.each([
    ["three rows of one column", datasetOf("series", ["a"], [1, Number.NaN, 3]), {}],
    ["80 columns", withGaps(waves(10, 80), 0.1), {}],
    ["90% gaps", withGaps(waves(60), 0.9), {}],
    ["a constant column", withGaps({ ...gappy, values: gappy.values.map((x, cell) => (cell % 3 ? x : 7)) }, 0.1), {}],
    [
      "an odd window and a short group",
      takeRows(gappy, [
        { name: "a", start: 0, end: 27 },
        { name: "b", start: 27, end: 30 },
      ]),
      { window: 7 },
    ],
    ["its ablation", gappy, model.ablation.settings],
  ])("copes with %s", async (_, data, changes) => {
    const { values } = await fitAndFill(model, data, { draws: 2, settings: { ...model.tiny, ...changes } });
    expect(values.length).toBe(2 * gapsOf(data).length);
    expect(values.every(Number.isFinite)).toBe(true);
  });

  it("traces fewer rows than its window, on another schedule", async () => {
    const [settings, goal] = [
      { ...model.presets.quick, ...model.tiny },
      { task: "impute", horizon: 0 },
    ];
    const own = await model.load();
    const fitted = await own.open(
      await resultOf(own.fit(gappy, { ...goal, settings, random: createRandom(1) })),
      settings,
    );
    const [data, betas] = [takeRows(gappy, [{ name: "", start: 0, end: 5 }]), [0.1, 0.9]];
    const trace = await fitted.trace({ ...goal, data, draws: 2, betas }, createRandom(1));
    expect([trace.betas, trace.forward.length, trace.reverse.map(({ step }) => step)]).toEqual([betas, 3, [2, 1, 0]]);
    expect(trace.reverse[2].state.filter(Number.isFinite).length).toBe(2 * 15);
  });
});

it("hides a fixed share of the known cells when given one", () => {
  const examples = new Examples(waves(200, 5), { ...ctdMtsi.presets.paper, window: 10 }, 0);
  for (const seed of range(5)) expect(mean(examples.masks(createRandom(seed)).visible.random)).toBeCloseTo(0.7);
});
