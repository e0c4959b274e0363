/** The one sweep that the page holds. It has a worker of its own, and adds no runs to the project. */
import { proxy } from "comlink";
import { create } from "zustand";
import type { SettingValue } from "../../models/settings.ts";
import type { SweepResult } from "../../report/sweep.ts";
import { backendFor } from "./backend.ts";
import { fitToRedraw, spelledOut } from "./earlier-fit.ts";
import { lab } from "./lab.ts";
import { currentSetup, newJobId } from "./runs.ts";
import { questionOf } from "./selectors.ts";
import { getState, showProblem, useStore } from "./store.ts";

interface Sweep {
  /** Its job, while it lasts. */
  id: number | null;
  values: SettingValue[];
  done: number;
  result: SweepResult | null;
}

const NO_SWEEP: Sweep = { id: null, values: [], done: 0, result: null };

export const useSweep = create<Sweep>(() => NO_SWEEP);

/** What it has scored so far stays. */
export function stopSweep(): void {
  const { id } = useSweep.getState();
  if (id !== null) lab.forget([id]).catch(showProblem);
  useSweep.setState({ id: null });
}

export async function startSweep(setting: string, values: SettingValue[], seeds: number): Promise<void> {
  const [id, state, chosen] = [newJobId(), getState(), currentSetup()];
  const samples = state.catalogue.find((entry) => entry.id === chosen.experiment.model)?.settings[setting].drawing;
  const from = samples ? fitToRedraw(state, chosen) : undefined;
  const plan = { setup: from ? spelledOut(state, chosen, from) : chosen, setting, values, seeds, saved: from?.fit };
  const isLatest = (): boolean => useSweep.getState().id === id;
  useSweep.setState({ ...NO_SWEEP, id, values });
  try {
    const { backend } = await backendFor(chosen.experiment, true, () => {});
    const report = (result: SweepResult, done: number): unknown => isLatest() && useSweep.setState({ result, done });
    if (isLatest()) await lab.sweep(id, plan, backend, proxy(report));
  } catch (error) {
    if (isLatest()) showProblem(error);
  } finally {
    if (isLatest()) useSweep.setState({ id: null });
  }
}

useStore.subscribe((state, before) => {
  const changed = (["file", "mask", "strokes", "experiment"] as const).some((key) => state[key] !== before[key]);
  if (!changed || (state.file === before.file && questionOf(state) === questionOf(before))) return;
  stopSweep();
  useSweep.setState(NO_SWEEP);
});
