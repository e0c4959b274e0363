import { expect, it } from "vitest";
import { deviation, mean, range } from "../numeric/summary.ts";
import { cir, irregularCurves, lorenz, ornsteinUhlenbeck, predatorPrey, sineSums, sink } from "./processes.ts";
import { sines } from "./sines.ts";

it.each([cir, irregularCurves, lorenz, ornsteinUhlenbeck, predatorPrey, sineSums, sink, sines])(
  "draws finite series that follow the seed: %o",
  (draw) => {
    const data = draw(3, 1);
    expect(data.groups.at(-1).end).toBe(data.rows);
    expect(data.values.every(Number.isFinite)).toBe(true);
    expect(draw(3, 1)).toEqual(data);
    expect(draw(3, 2).values).not.toEqual(data.values);
  },
);

it("keeps the Lotka-Volterra invariant at uneven times", () => {
  const { values } = predatorPrey(1, 1, true);
  const invariant = range(64).map((row) => {
    const [prey, predators] = values.subarray(2 * row);
    return prey - Math.log(prey) + (2 / 3) * (predators - Math.log(predators));
  });
  expect(deviation(invariant)).toBeLessThan(1e-3);
});

it("sees each curve of unit variance at about ten times", () => {
  const data = irregularCurves();
  expect(data.rows / data.groups.length).toBeCloseTo(10, 0);
  expect(mean(data.values.map((value) => value ** 2))).toBeCloseTo(1, 0);
});
