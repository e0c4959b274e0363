/** A run's score while it trains, on a few of the cells that it is not shown. Nothing of it goes back to the model. */
import { scoreDraws } from "../../audit/scores.ts";
import { resultOf, type TrainedModel } from "../../models/apply.ts";
import { findModel } from "../../models/registry.ts";
import { thin } from "../../numeric/thin.ts";
import { type Dataset, type Group, gapsOf } from "../../table/dataset.ts";
import { groupAt, takeRows } from "../../table/windows.ts";
import { ModelDriver } from "../backend/model-driver.ts";
import type { Experiment } from "../experiment.ts";
import { rankedBaselines } from "../run/baselines.ts";
import { drawAnswer } from "../run/draw.ts";
import { horizonCells } from "../run/forecast-rows.ts";
import type { Question, Trial } from "../run/trial.ts";

export interface HeldOutCurve {
  step: number[];
  crps: number[];
  baseline: { title: string; crps: number };
}

interface Sample {
  question: Question;
  truth: Dataset;
  baseline: HeldOutCurve["baseline"];
}

const DRAWS = 4;
const SAMPLE = { forecasts: 4, stretches: 4, stretchRows: 64, tableRows: 100 };
/** Snapshots wait until someone looks. */
const MOST_WAITING = 12;

/** Evenly spread forecasts, rows, or stretches about a hidden value. */
function stretchesOf({ backtest, main: { data, cells } }: Trial, truth: Dataset): Group[] {
  if (backtest) return thin(backtest.data.groups, SAMPLE.forecasts);
  const hidden = cells.filter((cell) => !Number.isNaN(truth.values[cell]));
  const rows = [...new Set(hidden.map((cell) => Math.floor(cell / data.features.length)))];
  if (data.kind === "table") return thin(rows, SAMPLE.tableRows).map((row) => ({ name: "", start: row, end: row + 1 }));
  return thin(rows, SAMPLE.stretches).map((row) => {
    const group = groupAt(data, row);
    const start = Math.max(group.start, row - SAMPLE.stretchRows / 2);
    return { ...group, start, end: Math.min(group.end, start + SAMPLE.stretchRows) };
  });
}

export class HeldOutScores {
  private readonly waiting: { step: number; trained: TrainedModel }[] = [];
  private readonly scores = new Map<number, number>();
  private sample?: Promise<Sample>;
  /** The latest step that a loss was reported for. */
  step = 0;

  constructor(
    private readonly trial: Trial,
    private readonly truth: Dataset,
    private readonly experiment: Experiment,
  ) {}

  add(trained: TrainedModel): void {
    if (this.step === 0) return;
    this.waiting.push({ step: this.step, trained });
    if (this.waiting.length > MOST_WAITING) this.waiting.shift();
  }

  /** Scores one waiting snapshot, so that pictures are not kept waiting. `more` says whether others are left. */
  async next(spreads: number[]): Promise<{ curve: HeldOutCurve | null; more: boolean }> {
    const snapshot = this.waiting.shift();
    if (!snapshot && this.scores.size === 0) return { curve: null, more: false };
    this.sample ??= this.takeSample(spreads);
    const { question, truth, baseline } = await this.sample;
    if (snapshot) {
      const { trained, step } = snapshot;
      const driver = new ModelDriver(findModel(trained.model), this.experiment.seed, "wasm");
      const [few, labels] = [
        { ...this.experiment, draws: DRAWS },
        { phase: "Scoring", stream: "held out" },
      ];
      const { draws } = await resultOf(
        drawAnswer(driver, { trained, calibration: null }, question, this.trial.training, few, labels),
      );
      this.scores.set(step, scoreDraws(truth, draws, spreads).crps ?? Number.NaN);
    }
    const step = [...this.scores.keys()].sort((a, b) => a - b);
    const curve = { step, crps: step.map((at) => this.scores.get(at) ?? Number.NaN), baseline };
    return { curve: Number.isNaN(baseline.crps) ? null : curve, more: this.waiting.length > 0 };
  }

  private async takeSample(spreads: number[]): Promise<Sample> {
    const { trial, experiment } = this;
    const stretches = stretchesOf(trial, this.truth);
    const [data, truth] = [(trial.backtest ?? trial.main).data, this.truth].map((whole) => {
      const taken = takeRows(whole, stretches);
      return whole.kind === "table" && !trial.backtest
        ? { ...taken, groups: [{ name: "", start: 0, end: taken.rows }] }
        : taken;
    });
    const asked = trial.backtest ? horizonCells(data, experiment.horizon) : gapsOf(data);
    const question = { data, cells: asked.filter((cell) => Number.isNaN(data.values[cell])) };
    const [{ title, draws }] = await rankedBaselines(
      { training: trial.training, main: question, backtest: null },
      experiment,
      truth,
      spreads,
    );
    return { question, truth, baseline: { title, crps: scoreDraws(truth, draws, spreads).crps ?? Number.NaN } };
  }
}
