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

interface Report {
  step: number;
  end: number;
}

/** A loss this many times the first one has exploded. */
const EXPLOSION = 1e4;
/** Outliers may explain this many such losses in a report. More count even if the loss falls again, as a dead network's does. */
const SPIKES = 2;

export function divergence(what: string, step: number): LacunaError {
  return new LacunaError(`Training diverged: ${what} by step ${step}. Lower the learning rate and run again.`);
}

/** Gathers losses on the device and reads them back in batches, one batch at a time, so that no step waits for them. */
export class LossLog {
  private held: tf.Tensor[] = [];
  private names: string[] = [];
  /** Where each report that is not yet being read ends in `held`. */
  private reports: Report[] = [];
  private reading?: { reports: Report[]; values: Promise<Float32Array>; settled: boolean };

  constructor(public firstLoss?: number) {}

  /** Takes over one step's scalars. The first is the loss that is minimised. */
  add(terms: Record<string, tf.Tensor>): void {
    this.names = Object.keys(terms);
    this.held.push(...Object.values(terms));
  }

  /** Ends a report at this step, and returns the means of the earlier ones that have come back. */
  async report(step: number): Promise<LossEvent[]> {
    this.endReport(step);
    if (this.reading && !this.reading.settled) return [];
    return this.eventsOf(this.readHeld());
  }

  /** As `report`, but waits for all of them. */
  async flush(step: number): Promise<LossEvent[]> {
    this.endReport(step);
    const earlier = await this.eventsOf(this.readHeld());
    return [...earlier, ...(await this.eventsOf(this.readHeld()))];
  }

  private endReport(step: number): void {
    if (this.held.length > (this.reports.at(-1)?.end ?? 0)) this.reports.push({ step, end: this.held.length });
  }

  /** Starts the next reading, and returns the one before. */
  private readHeld(): LossLog["reading"] {
    const earlier = this.reading;
    this.reading = undefined;
    if (this.held.length === 0) return earlier;
    const reading = { reports: this.reports.splice(0), values: read(() => pack(this.held)), settled: false };
    // A failure surfaces when the values are awaited; until then it must not count as unhandled.
    void Promise.allSettled([reading.values]).then(() => {
      reading.settled = true;
    });
    tf.dispose(this.held.splice(0));
    this.reading = reading;
    return earlier;
  }

  private async eventsOf(reading: LossLog["reading"]): Promise<LossEvent[]> {
    if (!reading) return [];
    const [{ reports }, values] = [reading, await reading.values];
    return reports.flatMap(({ step, end }, at) => this.summarise(step, values.slice(reports[at - 1]?.end, end)));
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
