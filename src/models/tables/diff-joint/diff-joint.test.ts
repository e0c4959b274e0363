import { beforeAll, expect, it } from "vitest";
import { createRandom } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { Codec, fitCoding } from "../../../prepare/coding.ts";
import { meaningfulGaps } from "../../../synthetic/bayesian-network.ts";
import { datasetOf } from "../../../table/dataset.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { withGaps } from "../../../testing/data.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { expectNear } from "../../../testing/networks.ts";
import { resultOf } from "../../apply.ts";
import { rowsOf } from "../../common/rows/batches.ts";

import { isFlagged, summarise, thresholdOf, twoMeans } from "./flags.ts";
import { implementation } from "./implementation.ts";
import { diffJoint } from "./index.ts";
import { firstStates, jointRows, layoutOf, nextStates, thresholdsOf, valueScaling } from "./layout.ts";
import { betasOf, preconditioning, sigmasFor, sigmasOf } from "./levels.ts";

beforeAll(() => startBackend("wasm"));

function prepared(source, candidates = "all") {
  const data = new Codec(fitCoding(source, true), source.features).encode(source);
  const layout = layoutOf(data, candidates);
  return { data, layout, joint: jointRows(layout, rowsOf(data, valueScaling(layout))) };
}

it("diffuses 9 values and 5 flags, which start at zero and are then the last round's", async () => {
  const { data, joint } = prepared(withGaps(meaningfulGaps(100), 0.1));
  const settings = { ...diffJoint.presets.quick, ...diffJoint.tiny, samples: 4 };
  const events = [];
  const { checkpoint } = await resultOf(implementation.fit(data, { settings, random: createRandom(1) }), (event) =>
    events.push(event),
  );
  expect([checkpoint.weights["input.weight"].length / 8, checkpoint.weights["body.3.bias"].length]).toEqual([14, 14]);
  const [first, second] = events.filter(({ type }) => type === "snapshot").map(({ state }) => state.training);
  const raised = (states, column) => range(100).filter((row) => states[row * 14 + 9 + column] === 1).length;
  const { flaggedShares, gaps } = events.find(({ type }) => type === "probe").data;
  expect(range(5).map((column) => raised(first, column))).toEqual([0, 0, 0, 0, 0]);
  expectNear(
    range(5).map((column) => raised(second, column)),
    flaggedShares.map((share, at) => share * gaps[at].length),
  );
  expect(raised(second, 0)).toBeGreaterThan(0);
  expect(second.length === joint.values.length && second.every(Number.isFinite)).toBe(true);
});

it("starts each gap at one of the distinct values, however rare", () => {
  const source = datasetOf(
    "table",
    ["kind"],
    range(5100).map((row) => (row < 100 ? Number(row >= 90) : Number.NaN)),
  );
  source.features[0] = { name: "kind", kind: "category", categories: ["a", "b"] };
  const { data, layout, joint } = prepared(source);
  const states = firstStates(layout, data, joint, createRandom(1));
  expectNear([mean(range(5000).map((gap) => Number(states[(100 + gap) * 3 + 1] > 0)))], [0.5], 0.03);
});

it("sums up samples by mode and entropy, or by mean and deviation", () => {
  expectNear(Object.values(summarise([0, 0, 1, 2], true)), [0, 1.039721], 1e-6);
  expectNear(Object.values(summarise([1, 2, 3, 6], false)), [3, 1.870829], 1e-6);
  expect(summarise([2, 1], true).fill).toBe(1);
});

it("flags by scatter or vote, within each candidate column, and keeps the fill", () => {
  const scatters = [0.05, 0.1, 0.15, 0.9, 1];
  const evidence = scatters.map((scatter, row) => ({ row, scatter, votes: Number(row === 0), fill: 2 }));
  expectNear(twoMeans(scatters), [0.1, 0.95]);
  expect(thresholdOf([1, 1])).toBeNull();
  expect(evidence.some((gap) => isFlagged(gap, thresholdOf(scatters), "and"))).toBe(false);

  const values = range(21).map((cell) => (cell < 15 ? Number.NaN : cell));
  const { layout, joint } = prepared(datasetOf("table", ["a", "b", "c"], values));
  layout.columns[2].candidate = false;
  const gaps = [1, 100, 1].flatMap((factor, column) =>
    evidence.map((gap) => ({ ...gap, column, scatter: factor * gap.scatter })),
  );
  const states = nextStates(layout, joint, gaps, thresholdsOf(layout, gaps), "or");
  const column = (at) => range(7).map((row) => states[row * 6 + at]);
  expect([3, 4, 5].map(column)).toEqual([
    [1, 0, 0, 1, 1, 0, 0],
    [1, 0, 0, 1, 1, 0, 0],
    [0, 0, 0, 0, 0, 0, 0],
  ]);
  expect(column(0)).toEqual([1, 1, 1, 1, 1, -0.5, 0.5]);
});

it("has EDM's preconditioning and levels", () => {
  const { skip, output, input, weight } = preconditioning(1);
  expectNear([skip, output, input, weight], [0.2, 0.447214, 0.894427, 5]);
  const sigmas = sigmasOf(50, diffJoint.presets.paper.topNoise);
  expectNear([sigmas[1], sigmas[25], sigmas[49], sigmas[50]], [71.501, 2.29432, 0.002, 0]);
  expectNear(sigmasFor(betasOf(sigmas)), sigmas);
});

it("keeps empty the gaps of a context that never has a value, and only when asked", async () => {
  const random = createRandom(4);
  const rows = range(300).map((row) => {
    const group = row % 3;
    return [group, group === 2 || random.uniform() < 0.1 ? Number.NaN : group];
  });
  const data = datasetOf("table", ["group", "answer"], rows.flat());
  data.features = [
    { name: "group", kind: "category", categories: ["x", "y", "z"] },
    { name: "answer", kind: "category", categories: ["no", "yes"] },
  ];
  const settings = { keepEmpty: true, rounds: 2, trainSteps: 250, width: 24, batch: 64, samples: 24, repeats: 4 };
  const { cells, keptEmpty } = await fitAndFill(diffJoint, data, { draws: 2, settings });
  const keptShare = (meaningful) =>
    mean(
      [...cells].filter((cell) => (rows[cell >> 1][0] === 2) === meaningful).map((cell) => +keptEmpty.includes(cell)),
    );
  expect(keptShare(true)).toBeGreaterThan(0.8);
  expect(keptShare(false)).toBeLessThan(0.4);
  const unasked = { ...diffJoint.tiny, keepEmpty: diffJoint.presets.quick.keepEmpty };
  expect((await fitAndFill(diffJoint, data, { draws: 2, settings: unasked })).keptEmpty).toBeUndefined();
}, 60_000);
