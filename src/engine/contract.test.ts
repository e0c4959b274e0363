import { describe, expect, it } from "vitest";
import { resultOf } from "../models/apply.ts";
import { models } from "../models/registry.ts";
import { range } from "../numeric/summary.ts";
import { gapsOf } from "../table/dataset.ts";
import { completed, drawsAt } from "../table/draws.ts";
import { tensorCount } from "../tensor/backend.ts";
import { mixedRows, waves, withGaps, withPlaces } from "../testing/data.ts";
import { readyCompute } from "./backend/start.ts";
import { DEFAULT_EXPERIMENT } from "./defaults.ts";
import { checkedSettings } from "./experiment.ts";
import { runExperiment } from "./run/perform.ts";
import { traceFit } from "./run/trace.ts";
import { prepareTrial } from "./run/trial.ts";
import { pack, unpack } from "./saved/container.ts";
import { createPoolMember } from "./threads/pool-member.ts";

const DATA = { series: withPlaces(withGaps(waves(160), 0.05)), table: withGaps(mixedRows(120), 0.05) };
const wasm = { backend: "wasm" };

describe.each(models)("$id", (model) => {
  it("has presets, an ablation and tiny settings that its own table accepts", () => {
    for (const preset of Object.values(model.presets)) {
      expect(Object.keys(preset).sort()).toEqual(Object.keys(model.settings).sort());
    }
    for (const settings of [...Object.values(model.presets), model.tiny, model.ablation?.settings ?? {}]) {
      expect(checkedSettings(model, settings)).toEqual(settings);
    }
    if (model.paper) expect(model.ablation).not.toBeNull();
  });

  const cases = model.tasks.flatMap((task) =>
    model.data.filter((kind) => task !== "forecast" || kind === "series").map((kind) => ({ task, kind })),
  );

  describe.each(cases)("to $task a $kind", ({ task, kind }) => {
    const data = DATA[kind];
    const hidden = Uint8Array.from(data.values, (value, cell) => Number(cell % 7 === 3 && !Number.isNaN(value)));
    const experiment = {
      ...DEFAULT_EXPERIMENT,
      task,
      model: model.id,
      settings: model.tiny,
      draws: 4,
      horizon: 6,
      rows: 30,
    };
    const trialOf = (source) => prepareTrial(source, experiment, { hidden }).trial;
    const trial = trialOf(data);
    const snapshots = [];
    let first = null;
    const reference = () => {
      const keep = ({ type, state }) => type === "snapshot" && snapshots.push(structuredClone(state.state));
      first ??= resultOf(runExperiment(trial, experiment, wasm), keep);
      return first;
    };

    it("answers every gap with finite draws, and touches nothing else", async () => {
      const before = trial.main.data.values.slice();
      const { main, notes } = await reference();
      expect(main.draws.cells).toEqual(trial.main.cells);
      expect(main.draws.values.every(Number.isFinite)).toBe(true);
      expect(main.data.values).toEqual(before);
      expect(
        completed(main.data, main.draws).every((value, cell) => Number.isNaN(before[cell]) || value === before[cell]),
      ).toBe(true);
      expect(main.draws.count).toBe(model.draws ? 4 : 1);
      if (!model.draws) expect(notes.join()).toMatch(/one value per cell/);
      const varied = range(main.draws.cells.length).filter((at) => new Set(drawsAt(main.draws, at)).size > 1);
      if (model.draws) expect(varied.length).toBeGreaterThan(main.draws.cells.length / 3);
      main.draws.cells.forEach((cell, at) => {
        const { kind, categories } = data.features[cell % data.features.length];
        if (kind !== "number") expect(drawsAt(main.draws, at).every(Number.isInteger)).toBe(true);
        if (categories) expect(drawsAt(main.draws, at).every((value) => value in categories)).toBe(true);
      });
    });

    it("repeats for a seed whatever the hidden truth, and leaves no tensors behind", async () => {
      const expected = await reference();
      const altered = {
        ...data,
        values: data.values.map((value, cell) => (hidden[cell] && task === "impute" ? 1e6 : value)),
      };
      const tensors = tensorCount();
      const actual = await resultOf(runExperiment(trialOf(altered), experiment, wasm));
      expect(actual.main.draws).toEqual(expected.main.draws);
      expect(tensorCount()).toBe(tensors);
    });

    it("saves and loads, and draws the same with a pool", async () => {
      const { fit, main } = await reference();
      const spawn = () => ({ member: createPoolMember(), died: new Promise(() => {}), close() {} });
      const runtime = { ...wasm, pool: { extra: 2, spawn, worthMilliseconds: 0 } };
      const again = await resultOf(runExperiment(trial, experiment, runtime, unpack(pack(fit))));
      expect(again.main.draws).toEqual(main.draws);
    });

    it("goes on from a checkpoint to the same fit", async () => {
      const { fit } = await reference();
      const checkpoint = snapshots[(snapshots.length - 1) >> 1];
      let resumed = null;
      for await (const event of runExperiment(trial, experiment, { ...wasm, checkpoint })) {
        if (event.type === "snapshot") resumed = event.state;
        if (event.type === "progress" && event.phase === "Drawing") break;
      }
      expect(resumed).toEqual(fit.trained);
    });

    it.runIf(model.draws)("gives 20 different draws when asked for 20", async () => {
      const main = { ...trial.main, cells: trial.main.cells.slice(0, 12) };
      const asked = { ...trial, main: task === "impute" ? main : trial.main };
      const { fit } = await reference();
      const { draws } = (await resultOf(runExperiment(asked, { ...experiment, draws: 20 }, wasm, fit))).main;
      const whole = range(draws.count).map((draw) => draws.values.filter((_, at) => at % draws.count === draw).join());
      expect(new Set(whole).size).toBe(20);
    });

    it.runIf(model.draws)("draws anew for another seed", async () => {
      const { fit, main } = await reference();
      const other = await resultOf(runExperiment(trial, { ...experiment, seed: 2 }, wasm, fit));
      expect(other.main.draws.values).not.toEqual(main.draws.values);
    });

    it.each(["Fitting", "Drawing"])("can be cancelled while %s", async (phase) => {
      const saved = phase === "Drawing" ? (await reference()).fit : undefined;
      await readyCompute(model, "wasm");
      const tensors = tensorCount();
      let stopped = false;
      for await (const event of runExperiment(trial, experiment, wasm, saved)) {
        stopped = event.type === "progress" && event.phase === phase && (phase === "Fitting" || event.done > 0);
        if (stopped) break;
      }
      expect(stopped).toBe(true);
      expect(tensorCount()).toBe(tensors);
    });

    it("shows finite frames if it is a diffusion", async () => {
      const { fit } = await reference();
      const tensors = tensorCount();
      const shown = await traceFit(fit.trained, trial.main.data, { row: 40, draws: 2, seed: 1 });
      expect(tensorCount()).toBe(tensors);
      if (!shown) return expect(model.diffusion).toBe(false);
      const { trace, data: rows } = shown;
      if (model.diffusion) expect(trace.forward.length).toBe(trace.betas.length + 1);
      expect(trace.reverse.at(-1).step).toBe(0);
      const size = trace.reverse[0].state.length / (model.draws ? 2 : 1);
      expect(size % rows.rows).toBe(0);
      for (const frame of trace.forward) expect(frame.length === size && frame.every(Number.isFinite)).toBe(true);
      for (const { state, clean } of trace.reverse) expect([...state, ...clean].every(Number.isFinite)).toBe(true);
      expect(gapsOf(rows).length).toBeGreaterThan(0);
    });
  });
});
