/** What the lessons say of their runs, asserted on those runs. */
import { describe, expect, it } from "vitest";
import { layOut } from "../../chart/layout.ts";
import { alphaBars } from "../../diffusion/schedule.ts";
import { csdi } from "../../models/series/csdi/index.ts";
import { correlation, deviation, mean, range } from "../../numeric/summary.ts";
import { distancesTo, REACH, shareNear } from "../../plane/cloud.ts";
import { ARROW_LEVELS, ARROW_PLACES } from "../../plane/film.ts";
import { columnOf } from "../../table/dataset.ts";
import { benchOn } from "../../testing/lessons.ts";
import { frameColumn } from "../views/diffusion/frames.ts";
import { LESSONS } from "./course/index.ts";
import { slipsIn } from "./course/score.ts";
import { flatnessIn, lastRun, pairsIn, scoreOf, shareOf, traceIn, windowIn } from "./measures.ts";
import { perform } from "./perform.ts";

const staged = (scene) => perform(scene, benchOn(scene.sample));
const pageOf = (id, number) => LESSONS.find((lesson) => lesson.id === id).pages[number - 1];
const revealed = ({ scene, question }) => ({ ...scene, ...question?.reveal });
const before = (id, number) => staged(pageOf(id, number).scene);
const after = (id, number) => staged(revealed(pageOf(id, number)));
const pointOf = (scene, result) => scene.pictures.find(({ point }) => point).point(result);
const endsOf = ({ film }) => pairsIn(film.places[0]);
const near = (points, [x, y], reach) => shareOf(points, (own) => Math.hypot(own[0] - x, own[1] - y) < reach);

describe.each(LESSONS)("$id", ({ pages }) => {
  it.each(pages)("$title: marks its point, and its run bears its answer out", async (page) => {
    for (const scene of [page.scene, revealed(page)]) {
      const result = await staged(scene);
      const { x, y, text } = pointOf(scene, result);
      expect([x, y].every(Number.isFinite)).toBe(true);
      expect(text).not.toMatch(/NaN|undefined|–/);
      for (const shown of scene.pictures.filter(({ point }) => point)) {
        const own = shown.point(result);
        if (shown.kind === "plane") expect(Math.max(Math.abs(own.x), Math.abs(own.y))).toBeLessThan(REACH);
        if (shown.kind !== "chart") continue;
        const layout = layOut(shown.chart(result), 600, 400);
        expect(Math.abs(layout.y.toPixel(own.y) - 200)).toBeLessThan(200);
        expect(Math.abs(layout.x.toPixel(own.x) - 300)).toBeLessThan(300);
      }
    }
    if (!page.question) return;
    const { answer, text } = page.question.measure(await staged(revealed(page)));
    expect(answer, text).toBe(page.question.expected);
    expect(text).not.toMatch(/NaN|Infinity|undefined|–/);
  });
});

it("noise: eight years, fifty steps, and none up to 25 replaces more than 13%", async () => {
  const run = lastRun(await before("noise", 1));
  const { betas } = traceIn(run.picture);
  expect([run.picture.data.rows, betas.length]).toEqual([96, 50]);
  expect(Math.max(...betas.slice(0, 25))).toBeLessThanOrEqual(0.13);
  const { start, forwardAt } = windowIn(run);
  expect(correlation(start, forwardAt(15))).toBeGreaterThan(0.8);
  expect(start).toEqual(columnOf(run.data, 0).slice(run.picture.rows.start, run.picture.rows.end));
});

it("spectra: the peak is the year, the sea starts near 0, and a curve may pass white noise's average", async () => {
  const { picture } = lastRun(await before("spectra", 1));
  const { forward, length, white } = picture.spectra;
  for (const { shares } of [forward[0], forward[10]])
    expect(length / (shares.indexOf(Math.max(...shares)) + 1)).toBe(12);
  const marked = 0.375 * length - 1;
  expect(forward[10].shares[marked]).toBeGreaterThan(2 * forward[0].shares[marked]);
  expect(flatnessIn(picture)[0]).toBeLessThan(0.05);
  expect(flatnessIn(picture)[10]).toBeLessThan(0.2);
  expect(Math.max(...flatnessIn(picture))).toBeGreaterThan(white);
});

it("schedules: the cosine wastes fewer steps, and of the two controls only the fair one reaches noise", async () => {
  const page = pageOf("schedules", 1);
  const [cosine, linear] = [await before("schedules", 1), await after("schedules", 1)].map(
    (own) => pointOf(page.scene, own).x,
  );
  expect(cosine).toBeGreaterThan(linear);
  const [learned, weak, fair] = (await after("schedules", 4)).runs.map(({ picture }) =>
    alphaBars(traceIn(picture).betas),
  );
  expect(weak.length).toBe(11);
  expect(weak[10]).toBeCloseTo(pointOf(pageOf("schedules", 2).scene, await before("schedules", 2)).y, 4);
  expect([learned[10] < 0.1, weak[10] > 0.5, fair[10] < 0.001]).toEqual([true, true, true]);
});

it("training: it starts at 0 with the noise's own mean square, moves only its last layer, and then learns", async () => {
  const { before: first, after: second, noise, visible, moves } = (await after("training", 3)).trainingStep;
  expect(visible[24]).toBe(0);
  expect(new Set(first.guess.map(Math.abs))).toEqual(new Set([0]));
  expect(first.loss).toBeCloseTo(mean(noise.filter((_, row) => !visible[row]).map((value) => value ** 2)), 4);
  expect(Math.max(...second.guess.map(Math.abs))).toBeLessThan(0.1);
  // The last layer has one weight for each hidden unit, and a bias. Others may be off by a rounding error.
  expect(moves.length - moves.findIndex((move) => Math.abs(move) > 1e-12)).toBeLessThanOrEqual(
    csdi.presets.quick.width + 1,
  );
  const later = (await after("training", 4)).trainingStep;
  expect(later.noise).toEqual(noise);
  expect(later.before.loss).toBeLessThan(first.loss / 2);
});

it("denoising: after two strides the draws huddle, and 50 steps hold the 70% that the last page asks for", async () => {
  const { runs } = await after("denoising", 3);
  const [many, few] = runs
    .map(windowIn)
    .map(({ drawsAt, middle }) => deviation(drawsAt(0).map((draw) => draw[middle])));
  expect(few).toBeLessThan(0.75 * many);
  expect(runs.map((run) => scoreOf(run, "coverage") > 0.7)).toEqual([true, false]);
});

it("bands: the gap is two years, its band is widest inside, and the marked value is a miss", async () => {
  const result = await after("bands", 3);
  const { gap, x, truth } = windowIn(lastRun(result));
  expect(gap[1] - gap[0] + 1).toBe(24);
  const [widest, miss] = [2, 3].map((number) => x.indexOf(pointOf(revealed(pageOf("bands", number)), result).x));
  expect(Math.min(widest - gap[0], gap[1] - widest)).toBeGreaterThan(1);
  const { low, high } = lastRun(result).picture.bands[0];
  expect(truth[miss] < low[miss] || truth[miss] > high[miss]).toBe(true);
});

it("mechanisms: MAR hides X1 where X2 is high and leaves X2 whole, and MNAR hides high values", async () => {
  const [mar, mnar] = [lastRun(await after("mechanisms", 3)), lastRun(await after("mechanisms", 4))];
  const whereHidden = ({ data, hidden }, feature) => mean(columnOf(data, feature).filter((_, row) => hidden[2 * row]));
  expect(Math.abs(mean(columnOf(mar.data, 0)))).toBeLessThan(0.1);
  expect(correlation(columnOf(mar.data, 0), columnOf(mar.data, 1))).toBeGreaterThan(0.5);
  expect(mar.hidden.some((flag, cell) => flag && cell % 2 === 1)).toBe(false);
  expect(whereHidden(mar, 1)).toBeGreaterThan(0.5);
  expect(whereHidden(mnar, 0)).toBeGreaterThan(0.4);
});

it("rmse: copies are real values, averages huddle, and with one draw the CRPS is the absolute error", async () => {
  const { runs } = await before("rmse", 3);
  const [copied, averaged] = runs.map(({ picture }) => {
    const rows = range(picture.data.rows).filter((row) => Number.isFinite(picture.bands[0].median[row]));
    const fills = rows.map((row) => picture.bands[0].median[row]);
    return {
      fills,
      tie: correlation(
        fills,
        rows.map((row) => picture.data.values[2 * row + 1]),
      ),
    };
  });
  const real = new Set([...columnOf(runs[0].data, 0)].map((value) => value.toFixed(3)));
  expect(shareOf(copied.fills, (fill) => real.has(fill.toFixed(3)))).toBe(1);
  expect(deviation(averaged.fills)).toBeLessThan(0.7 * deviation(copied.fills));
  expect(averaged.tie).toBeGreaterThan(copied.tie + 0.2);
  for (const run of runs) expect(scoreOf(run, "crps")).toBeCloseTo(scoreOf(run, "mae"), 6);
  expect(scoreOf(runs[1], "crps")).toBeLessThan(scoreOf(runs[0], "crps"));
});

it("other-noise: correlated noise leaves a curve, and ordinary noise unties flippers and mass", async () => {
  const { gap, forwardAt, steps } = windowIn(lastRun(await before("other-noise", 2)));
  const noised = forwardAt(0.3 * steps).slice(gap[0]);
  expect(correlation(noised.slice(1), noised.slice(0, -1))).toBeGreaterThan(0.6);
  const { picture, feature } = lastRun(await before("other-noise", 3));
  const [clean, drowned] = [0, -1].map((step) =>
    correlation(...[feature, feature + 1].map((own) => frameColumn(picture, traceIn(picture).forward.at(step), own))),
  );
  expect(picture.data.features[feature + 1].name).toBe("Body Mass (g)");
  expect([clean > 0.8, Math.abs(drowned) < 0.15]).toEqual([true, true]);
});

it("score: with little noise the arrows point at the ring, and velocity is the safe guess at both ends", async () => {
  const [ring] = (await before("score", 1)).planes;
  const arrows = pairsIn(ring.film.arrows[ARROW_LEVELS.findIndex((level) => level >= 0.15)]);
  for (const [at, [x, y]] of pairsIn(ARROW_PLACES).entries()) {
    const off = 1.6 - Math.hypot(x, y);
    if (Math.abs(off) > 0.25 && off < 1.5) expect(off * (arrows[at][0] * x + arrows[at][1] * y)).toBeGreaterThan(0);
  }
  const [noise, data, velocity] = slipsIn(ring);
  expect(noise[0]).toBeLessThan(data[0] / 10);
  expect(velocity[0] / noise[0]).toBeCloseTo(1, 1);
  expect(Math.max(...velocity)).toBeLessThanOrEqual(0.1001);
});

it("ode: one start has one end, and only many steps reach the spiral's outer end", async () => {
  const [{ journeys }] = (await before("ode", 2)).planes;
  expect(new Set(journeys.map(({ places }) => String(places))).size).toBe(1);
  const [many, few] = [await before("ode", 3), await after("ode", 3)].map(({ planes }) => planes.at(-1));
  expect([many, few].map((own) => near(endsOf(own), [0, 2.05], 0.25) > 0.005)).toEqual([true, false]);
  expect(shareNear(few.cloud, few.film.places[0])).toBeLessThan(0.6);
});

it("flow: draws go in and then out, and one step ends on the mean of the data", async () => {
  const [{ film }] = (await after("flow", 1)).planes;
  const [end, middle, start] = [0, 20, 40].map((step) => Math.hypot(...pairsIn(film.places[step])[1]));
  expect(middle).toBeLessThan(Math.min(start, end));
  const [hasty] = (await after("flow", 2)).planes;
  const centre = ["x", "y"].map((axis) => mean(hasty.cloud.map((point) => point[axis])));
  expect(near(endsOf(hasty), centre, 1e-4)).toBe(1);
  expect(Math.hypot(...centre)).toBeLessThan(0.02);
});

it("guidance: the right is mostly pink, strong guidance leaves typical amber out, and no row is like the mean", async () => {
  const [plain, strong] = (await after("guidance", 2)).planes;
  expect(
    shareOf(
      plain.cloud.filter(({ x }) => x > 0),
      ({ colour }) => colour === 1,
    ),
  ).toBeGreaterThan(0.7);
  expect(near(endsOf(plain), [0.3, -0.4], 0.3)).toBeGreaterThan(0.01);
  expect(near(endsOf(strong), [-0.5, -0.4], 0.3)).toBeLessThan(near(endsOf(plain), [-0.5, -0.4], 0.3) / 5);
  const [fixed] = (await after("guidance", 3)).planes;
  expect(Math.abs(mean(endsOf(fixed).map(([, y]) => y)))).toBeLessThan(0.2);
  expect(distancesTo(fixed.cloud, Float32Array.of(0.5, 0))[0]).toBeGreaterThan(0.9);
});

it("memorising: only the half-trained network draws between the twelve, and with 300 points it draws the ring", async () => {
  const [exact, brief] = (await after("memorising", 2)).planes;
  expect(distancesTo(exact.cloud, Float32Array.of(0, 1.6))[0]).toBeGreaterThan(0.25);
  expect([exact, brief].map((own) => near(endsOf(own), [0, 1.6], 0.2) > 0)).toEqual([false, true]);
  expect(600 * near(endsOf(exact), [exact.cloud[2].x, exact.cloud[2].y], 0.001)).toBeGreaterThan(24);
  const [many] = (await after("memorising", 4)).planes;
  expect([many.cloud.length, shareNear(many.cloud, many.film.places[0]) > 0.9]).toEqual([300, true]);
});
