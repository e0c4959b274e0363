import { LacunaError } from "../../../errors.ts";
import type { Random } from "../../../numeric/random.ts";
import { clamp, range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { cutWindows, everyWindow, longestGroup, pickWindows, type Window } from "../../../table/windows.ts";
import { batchSize } from "../settings/training.ts";
import { keepByPattern, visibleCells } from "../windows/training-masks.ts";
import type { MasksProbe } from "./probe.ts";
import type { WindowSettings } from "./settings.ts";
import { cutTimedWindows, type TimedWindows } from "./windows.ts";

export interface TrainingBatch extends TimedWindows {
  /** The observed cells that the network may see. The other observed ones are its targets. */
  visible: Float32Array;
  /** How far each window is noised: as a share of the way, and as a step from 1. */
  shares: number[];
  steps: number[];
}

/** Each is uniform on [0, 1), but together they cover the range evenly, which steadies the gradient. */
export function spreadShares(count: number, random: Random): number[] {
  const offset = random.uniform();
  return range(count).map((at) => (offset + at / count) % 1);
}

/** The training windows of a data set, with their targets. */
export class Examples {
  readonly window: number;
  readonly rows: number;
  private readonly size: number;
  private readonly all: Window[];

  constructor(
    private readonly data: Dataset,
    private readonly settings: WindowSettings & { steps: number; targetShare?: number },
    private readonly horizon: number,
  ) {
    // A short series must still leave many different windows to learn from.
    const room = longestGroup(data) - horizon;
    this.window = clamp(data.groups.length > 1 || data.targets ? room : Math.ceil(room / 2), 2, settings.window);
    this.rows = this.window + horizon;
    this.size = this.rows * data.features.length;
    const first = (start: number): number => start * data.features.length;
    const teaches = ({ start }: Window): boolean =>
      data.targets?.subarray(first(start), first(start) + this.size).includes(1) ?? true;
    this.all = everyWindow(data, this.rows, true).filter(teaches);
    if (this.all.length === 0) throw new LacunaError("There are no values to learn from; hide fewer cells.");
  }

  pick(random: Random): Window[] {
    return pickWindows(this.all, batchSize(this.settings, this.size), random);
  }

  batch(windows: Window[], random: Random): TrainingBatch {
    const cut = cutTimedWindows(this.data, windows, this.rows);
    const strategy = this.horizon > 0 ? "pattern" : this.settings.masking;
    const shares = spreadShares(windows.length, random);
    const steps = shares.map((share) => 1 + Math.floor(share * this.settings.steps));
    const visible = this.apartFromTargets(windows, cut.observed) ?? this.visible(strategy, cut.observed, random);
    return { ...cut, visible, shares, steps };
  }

  private apartFromTargets(windows: Window[], observed: Float32Array): Float32Array | undefined {
    const { targets, features } = this.data;
    const cellAt = (at: number): number =>
      windows[Math.floor(at / this.size)].start * features.length + (at % this.size);
    return targets && observed.map((present, at) => (present && !targets[cellAt(at)] ? 1 : 0));
  }

  masks(random: Random): MasksProbe {
    const { observed } = cutWindows(this.data, pickWindows(this.all, 1, random), this.rows);
    const under = (strategy: MasksProbe["strategy"]): Float32Array => this.visible(strategy, observed, random);
    return {
      rows: this.rows,
      features: this.data.features.length,
      observed,
      visible: {
        random: under("random"),
        historical: under("historical"),
        mix: under("mix"),
        pattern: under("pattern"),
      },
      strategy: this.horizon > 0 ? "pattern" : this.settings.masking,
    };
  }

  private visible(strategy: MasksProbe["strategy"], observed: Float32Array, random: Random): Float32Array {
    if (strategy === "pattern") {
      const shown = (this.rows - (this.horizon || Math.ceil(this.rows / 4))) * this.data.features.length;
      return keepByPattern(
        observed,
        observed.map((_, cell) => +(cell % this.size < shown)),
      );
    }
    const others = cutWindows(this.data, pickWindows(this.all, observed.length / this.size, random), this.rows);
    return visibleCells(strategy, observed, others.observed, this.size, random, this.settings.targetShare);
  }
}
