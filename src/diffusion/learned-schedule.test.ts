import { describe, expect, it } from "vitest";
import { createRandom } from "../numeric/random.ts";
import { divergenceFromFlat, flatness, powerSpectrum } from "../numeric/spectrum.ts";
import { PAPER_RULES, scheduleBatch, updateSchedule } from "./learned-schedule.ts";
import { alphaBars, makeBetas } from "./schedule.ts";
import { evaluateSchedule, PAPER_WEIGHTS, windowSpectra } from "./schedule-objective.ts";

const none = { barrier: 0, end: 0, init: 0, progress: 0, smooth: 0, objective: 0 };
const spectra = [windowSpectra([1, 2, 3, 4], [1, -1, 0.5, 0], 1)];
const close = (values) => values.map((value) => expect.closeTo(value, 5));

// Expected figures were worked out in double precision from the paper's equations.
describe("StaTS's schedule", () => {
  it("averages power over channels, with the DC bin, before taking flatness", () => {
    const ramp = powerSpectrum([1, 2, 3, 4], 1);
    expect([...ramp, flatness(ramp), divergenceFromFlat(ramp)]).toEqual(close([100, 8, 4, 0.394718, 0.689915]));
    const impulse = powerSpectrum([1, 0, 0, 0], 1);
    expect([flatness(impulse), divergenceFromFlat(impulse)]).toEqual(close([1, 0]));
    const both = powerSpectrum([1, 1, 2, 0, 3, 0, 4, 0], 2);
    expect([flatness(both), divergenceFromFlat(both)]).toEqual(close([0.432117, 0.648892]));
  });

  it("has the data terms and their gradients", () => {
    const betas = [0.1, 0.2, 0.3, 0.4];
    const end = evaluateSchedule(betas, spectra, { ...none, end: 1 });
    expect(end.flatness.slice(1)).toEqual(close([0.283806, 0.151219, 0.162292, 0.391151]));
    expect([end.terms.progress, end.terms.end]).toEqual(close([0.030829, 0.651642]));
    expect(end.gradient).toEqual(close([-0.332638, -0.374218, -0.427677, -0.498957]));
    const progress = evaluateSchedule(betas, spectra, { ...none, progress: 1 });
    expect(progress.gradient).toEqual(close([0.11961, 0.090598, -0.004779, 0.102985]));
  });

  it("takes a projected step that stays in the box", async () => {
    const rules = { weights: { ...PAPER_WEIGHTS, end: 0, progress: 0 }, box: [0.01, 0.1], eta: 0.02 };
    const update = await updateSchedule([0.05, 0.02, 0.1, 0.1], { spectra, cells: 4, energy: 30 }, rules);
    expect(update.betas).toEqual(close([0.043, 0.043667, 0.084333, 0.1]));
    const bound = update.before - (update.eta / 2) * update.stationarity ** 2;
    expect([update.before, update.after, bound]).toEqual(close([0.051945, 0.023601, 0.030581]));
  });

  it("starts where the paper does", () => {
    const betas = makeBetas("linear", 50, 1e-5, 0.1);
    const { terms } = evaluateSchedule(betas, spectra, PAPER_WEIGHTS);
    expect([alphaBars(betas)[50], terms.barrier, terms.smooth * 1e4]).toEqual(close([0.075097, 3.243737, 2.04041]));
  });

  it("follows the denoiser's loss when it is given one", async () => {
    const value = async (betas) => (betas[1] - 0.5) ** 2;
    const valueAndGradient = async (betas) => ({ value: await value(betas), gradient: [0, 2 * (betas[1] - 0.5)] });
    const rules = { ...PAPER_RULES, weights: { ...none, objective: 1 } };
    const update = await updateSchedule([0.1, 0.1], { spectra, cells: 4, energy: 30 }, rules, {
      value,
      valueAndGradient,
    });
    expect([...update.betas, update.terms.objective]).toEqual(close([0.1, 0.108, 0.392 ** 2]));
  });

  it("learns to end in white noise, and never rises on a fixed batch", async () => {
    const random = createRandom(3);
    const windows = Array.from({ length: 16 }, (_, phase) =>
      Array.from(
        { length: 48 * 4 },
        (_, cell) => 1.5 * Math.sin(cell / 15.3 + phase + (cell % 4)) + 0.2 * random.normal(),
      ),
    );
    const batch = scheduleBatch(windows, 4, random);
    let betas = makeBetas("linear", 20, 1e-5, 0.1);
    const first = evaluateSchedule(betas, batch.spectra, PAPER_WEIGHTS).terms.end;
    for (let step = 0; step < 150; step++) {
      const update = await updateSchedule(betas, batch, PAPER_RULES);
      expect(update.after).toBeLessThanOrEqual(update.before);
      betas = update.betas;
    }
    expect(alphaBars(betas)[20]).toBeLessThan(0.15);
    expect(evaluateSchedule(betas, batch.spectra, PAPER_WEIGHTS).terms.end).toBeLessThan(first / 2);
  });
});
