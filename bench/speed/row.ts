import { median } from "../../src/numeric/summary.ts";
import { cpuClock } from "../cpu-clock.ts";

export interface Measurement {
  met: boolean;
  summary: string;
  /** What `--json` prints under the row's name. */
  figures: Record<string, unknown>;
}

export interface Row {
  title: string;
  target: string;
  measure(): Promise<Measurement>;
}

export const rounded = (value: number): number => Number(value.toFixed(2));

const ROUNDS = 7;
const TURN_MS = 250;

/** Wall time, or processor time if that is less, as when another program took the core meanwhile. */
async function timed(step: () => unknown): Promise<number> {
  const [start, elapsed] = [performance.now(), cpuClock()];
  await step();
  return Math.min(performance.now() - start, 1000 * elapsed());
}

/** Times two steps in turns, so that a busy machine slows both alike. The first round warms up and is not counted. */
export async function race(ours: () => unknown, rival: () => unknown, leastSpeedup: number): Promise<Measurement> {
  const times: number[][] = [[], []];
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [side, step] of [ours, rival].entries()) {
      for (const end = performance.now() + TURN_MS; performance.now() < end; ) {
        const ms = await timed(step);
        if (round > 0) times[side].push(ms);
      }
    }
  }
  const [ms, rivalMs] = times.map(median);
  const figures = { speedup: rounded(rivalMs / ms), ms: rounded(ms), rivalMs: rounded(rivalMs) };
  const summary = `${figures.ms} ms against ${figures.rivalMs} ms, ${figures.speedup} times faster`;
  return { met: rivalMs / ms >= leastSpeedup, summary, figures };
}
