/** What lessons read off a run. */
import type { ScoreName } from "../../audit/scorecard.ts";
import type { Picture } from "../../engine/lab/picture.ts";
import type { Spectra } from "../../engine/lab/spectra.ts";
import { LacunaError } from "../../errors.ts";
import type { Trace } from "../../models/contract.ts";
import type { Run } from "../state/store.ts";

function present<Value>(value: Value | null | undefined, name: string): Value {
  if (value === null || value === undefined) throw new LacunaError(`This run has no ${name} to measure.`);
  return value;
}

export const traceIn = (picture: Picture): Trace => present(picture.trace, "steps");
export const spectraIn = (picture: Picture): Spectra => present(picture.spectra, "spectra");
export const flatnessIn = (picture: Picture): number[] => spectraIn(picture).forward.map(({ flatness }) => flatness);

export function scoreOf({ assessment }: Run, name: ScoreName): number {
  const audit = assessment?.task === "impute" || assessment?.task === "forecast" ? assessment.audit : null;
  return present(audit?.model.overall[name]?.value, name);
}

/** 0 below the first cut, 1 between the first two, and so on. */
export function bracketOf(value: number, ...cuts: number[]): number {
  return cuts.filter((cut) => value >= cut).length;
}

export const two = (value: number): string => value.toFixed(2);
