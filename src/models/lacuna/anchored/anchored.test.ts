import { beforeAll, describe, expect, it } from "vitest";
import { createRandom } from "../../../numeric/random.ts";
import { correlation, deviation, mean, range } from "../../../numeric/summary.ts";
import { datasetOf } from "../../../table/dataset.ts";
import { drawsAt } from "../../../table/draws.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { waves } from "../../../testing/data.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { gaussian } from "../gaussian/index.ts";
import { anchored } from "./index.ts";

beforeAll(() => startBackend("wasm"));

describe("anchored", () => {
  it("has the Gaussian's mean and covariance before any training", async () => {
    const data = waves(300);
    for (const row of [100, 101, 102]) data.values[3 * row] = Number.NaN;
    const own = await fitAndFill(anchored, data, { draws: 600, settings: { network: false, width: 4, drawSteps: 2 } });
    const exact = await fitAndFill(gaussian, data, { draws: 6000 });
    for (const at of range(3)) {
      const spread = deviation(drawsAt(exact, at));
      expect(Math.abs(mean(drawsAt(own, at)) - mean(drawsAt(exact, at)))).toBeLessThan(0.15 * spread);
      expect(Math.abs(deviation(drawsAt(own, at)) / spread - 1)).toBeLessThan(0.1);
    }
    const [a, b] = [own, exact].map((draws) => correlation(drawsAt(draws, 0), drawsAt(draws, 1)));
    expect(Math.abs(a - b)).toBeLessThan(0.1);
  });

  it("lands on the arcs of two moons, where the Gaussian does not", async () => {
    const random = createRandom(1);
    const arc = (angle, lower) =>
      lower ? [1 - Math.cos(angle), 0.5 - Math.sin(angle)] : [Math.cos(angle), Math.sin(angle)];
    const points = range(1500).flatMap(() =>
      arc(Math.PI * random.uniform(), random.integer(2)).map((value) => value + 0.04 * random.normal()),
    );
    const curve = range(200).map((at) => arc((Math.PI * (at % 100)) / 99, at >= 100));
    const blank = datasetOf("table", ["x", "y"], new Array(800).fill(Number.NaN));
    const shareOnArcs = async (settings) => {
      const { values } = await fitAndFill(anchored, datasetOf("table", ["x", "y"], points), {
        task: "generate",
        asked: blank,
        draws: 1,
        settings,
      });
      return mean(
        range(400).map((row) =>
          Number(curve.some(([x, y]) => Math.hypot(x - values[2 * row], y - values[2 * row + 1]) < 0.15)),
        ),
      );
    };
    expect(await shareOnArcs({ trainSteps: 1500, width: 24, learningRate: 0.008 })).toBeGreaterThan(0.8);
    expect(await shareOnArcs({ network: false })).toBeLessThan(0.45);
  });
});
