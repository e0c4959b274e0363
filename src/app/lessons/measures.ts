/** What lessons read off a run. */
import type { ScoreName } from "../../audit/scorecard.ts";
import type { Picture } from "../../engine/lab/picture.ts";
import type { Spectra } from "../../engine/lab/spectra.ts";
import { LacunaError } from "../../errors.ts";
import type { Trace } from "../../models/contract.ts";
import { range } from "../../numeric/summary.ts";
import { rowAxis } from "../charts/data-axes.ts";
import { type StageWindow, stageWindow } from "../views/diffusion/stage-window.ts";
import type { Staged, StagedRun } from "./lesson.ts";

export function present<Value>(value: Value | null | undefined, name: string): Value {
  if (value === null || value === undefined) throw new LacunaError(`This lesson's run has no ${name} to measure.`);
  return value;
}

export const lastRun = ({ runs }: Staged): StagedRun => present(runs.at(-1), "result");
export const traceIn = (picture: Picture): Trace => present(picture.trace, "steps");
export const spectraIn = (picture: Picture): Spectra => present(picture.spectra, "spectra");
export const flatnessIn = (picture: Picture): number[] => spectraIn(picture).forward.map(({ flatness }) => flatness);

/** The run's window as the stage has it, with each row's place on the axis and the middle row of its longest gap. */
export function windowIn({ picture, feature }: StagedRun): StageWindow & { x: Float64Array; middle: number } {
  const window = stageWindow(picture, traceIn(picture), feature);
  const [first, last] = window.gap ?? [0, picture.data.rows - 1];
  return { ...window, x: rowAxis(picture.data).x, middle: Math.round((first + last) / 2) };
}

export function scoreOf({ assessment }: StagedRun, name: ScoreName, of: "model" | "baseline" = "model"): number {
  const audit = assessment?.task === "impute" || assessment?.task === "forecast" ? assessment.audit : null;
  return present(audit?.[of].overall[name]?.value, name);
}

/** From points laid out as [count, 2]. */
export function pairsIn(points: Float32Array): [x: number, y: number][] {
  return range(points.length / 2).map((at) => [points[2 * at], points[2 * at + 1]]);
}

export function shareOf<Item>(items: readonly Item[], holds: (item: Item) => boolean): number {
  return items.filter(holds).length / items.length;
}

/** 0 below the first cut, 1 between the first two, and so on. */
export function bracketOf(value: number, ...cuts: number[]): number {
  return cuts.filter((cut) => value >= cut).length;
}

export const two = (value: number): string => value.toFixed(2);
