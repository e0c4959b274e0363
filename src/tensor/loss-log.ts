import * as tf from "@tensorflow/tfjs";
import { LacunaError } from "../errors.ts";
import { mean, sorted } from "../numeric/summary.ts";
import { pack } from "./kernels/launch.ts";
import { read } from "./read.ts";

export interface LossEvent {
  type: "loss";
  series: string;
  step: number;
  value: number;
}

/** A loss this many times the first one has exploded. */
const EXPLOSION = 1e4;
/** Outliers may explain this many such losses in a report. More count even if the loss falls again, as a dead network's does. */
const SPIKES = 2;

export function divergence(what: string, step: number): LacunaError {
  return new LacunaError(`Training diverged: ${what} by step ${step}. Lower the learning rate and run again.`);
}

/** Gathers losses on the device and reads them one report late, so that a step never waits for its own result. */
export class LossLog {
  private held: tf.Tensor[] = [];
  private names: string[] = [];
  private reading?: { step: number; values: Promise<Float32Array> };

  constructor(public firstLoss?: number) {}

  /** Takes over one step's scalars. The first is the loss that is minimised. */
  add(terms: Record<string, tf.Tensor>): void {
    this.names = Object.keys(terms);
    this.held.push(...Object.values(terms));
  }

  /** Starts reading what was added, and returns the means of the report before. */
  async report(step: number): Promise<LossEvent[]> {
    const earlier = this.reading;
    this.reading = this.held.length > 0 ? { step, values: read(() => pack(this.held)) } : undefined;
    // A failure surfaces when the next report awaits it; until then it must not count as unhandled.
    this.reading?.values.catch(() => undefined);
    tf.dispose(this.held.splice(0));
    return earlier ? this.summarise(earlier.step, await earlier.values) : [];
  }

  private summarise(step: number, values: Float32Array): LossEvent[] {
    const columns = this.names.map((_, column) => values.filter((_, at) => at % this.names.length === column));
    if (!values.every(Number.isFinite)) throw divergence("the loss was no longer a finite number", step);
    this.firstLoss ??= values[0];
    const ascending = sorted(columns[0]);
    const high = ascending[Math.max(ascending.length - 1 - SPIKES, Math.floor((ascending.length - 1) / 2))];
    if (high > EXPLOSION * Math.max(Math.abs(this.firstLoss), 1)) {
      throw divergence(`the loss grew from ${this.firstLoss.toPrecision(3)} to ${high.toPrecision(3)}`, step);
    }
    return this.names.map((series, column) => ({ type: "loss", series, step, value: mean(columns[column]) }));
  }

  async dispose(): Promise<void> {
    tf.dispose(this.held.splice(0));
    await Promise.allSettled([this.reading?.values]);
  }
}
