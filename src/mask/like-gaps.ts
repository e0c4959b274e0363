/** Copies the file's own outages to places where the truth is known, keeping their columns and lengths. */
import { type Random, shuffle } from "../numeric/random.ts";
import { hideBlocks } from "./blocks.ts";
import type { Canvas } from "./canvas.ts";
import { type Outage, outagesOf } from "./outages.ts";
import type { Run } from "./runs.ts";

const tries = 30;

/** No column loses more than this share of its values, unless more is asked of all. */
export const mostOfColumn = 0.5;

/** Shares the target among the columns in proportion to their gaps. Columns without gaps take only what overflows. */
function quotasOf({ left, data, remaining }: Canvas, share: number): number[] {
  const room = Array.from(left, (observed) => Math.max(mostOfColumn, share) * observed);
  const quotas = room.map(() => 0);
  let rest = remaining;
  for (const weights of [Array.from(left, (observed) => data.rows - observed), room]) {
    const order = weights.flatMap((weight, feature) => (weight > 0 && quotas[feature] === 0 ? [feature] : []));
    order.sort((a, b) => room[a] / weights[a] - room[b] / weights[b]);
    let total = order.reduce((sum, feature) => sum + weights[feature], 0);
    for (const feature of rest >= 1 ? order : []) {
      quotas[feature] = Math.min(room[feature], (rest * weights[feature]) / total);
      rest -= quotas[feature];
      total -= weights[feature];
    }
  }
  return quotas;
}

class Copier {
  private readonly ordered: boolean;

  constructor(
    private readonly canvas: Canvas,
    readonly quotas: number[],
    private readonly random: Random,
  ) {
    this.ordered = canvas.data.kind === "series";
  }

  /** How far a moved run is from standing alone among observed cells: 0 when it does, 2 or more when it hides nothing. */
  private flaw({ feature, start, end }: Run, shift: number, limit: number): number {
    const { open, width } = this.canvas;
    const [from, to] = [start + shift, Math.min(end + shift, limit)];
    if (from >= to) return 2;
    let closed = end + shift - to;
    for (let row = from; row < to; row++) closed += 1 - open[row * width + feature];
    const group = this.canvas.groupAt(from);
    const before = from > group.start && !open[(from - 1) * width + feature];
    const after = to < group.end && !open[to * width + feature];
    const touches = this.ordered && (before || after);
    return (closed > 0 ? 1 + closed / (end - start) : 0) + (touches ? 0.5 : 0);
  }

  /** In a table, other gaps in the target row would make the copy a different pattern. */
  private crowding(row: number): number {
    const { open, width } = this.canvas;
    return this.ordered || !open.subarray(row * width, (row + 1) * width).includes(0) ? 0 : 0.1;
  }

  private bestPlace({ start, end, runs }: Outage): { shift: number; limit: number } {
    let best = { shift: 0, limit: 0, flaws: Infinity };
    for (let attempt = 0; attempt < tries * (runs.length > 1 ? 1 : 3) && best.flaws > 0; attempt++) {
      const [from, limit] = this.canvas.placeRun(end - start, this.random);
      let flaws = attempt < 4 ? this.crowding(from) : 0;
      for (let at = 0; at < runs.length && flaws < best.flaws; at++) flaws += this.flaw(runs[at], from - start, limit);
      if (flaws < best.flaws) best = { shift: from - start, limit, flaws };
    }
    return best;
  }

  /** Runs that do not fit beside the others move alone, except in a blackout, which stays whole. */
  copy(outage: Outage, whole: boolean): void {
    const { canvas } = this;
    const { shift, limit } = this.bestPlace(outage);
    const cells = outage.runs.reduce((sum, run) => sum + run.end - run.start, 0);
    const longest = whole && cells > canvas.remaining ? Math.ceil(canvas.remaining / outage.runs.length) : Infinity;
    for (const run of outage.runs) {
      if (!whole && outage.runs.length > 1 && this.flaw(run, shift, limit) > 0) {
        this.copy({ ...run, runs: [run] }, false);
        continue;
      }
      const before = canvas.remaining;
      const end = Math.min(run.end + shift, limit, run.start + shift + longest);
      if (whole) for (let row = run.start + shift; row < end; row++) canvas.hide(row * canvas.width + run.feature);
      else canvas.hideRun(run.feature, run.start + shift, end);
      this.quotas[run.feature] -= before - canvas.remaining;
    }
  }

  /** Copies what the columns' quotas have room for. With `trim`, longer runs are cut to fit. */
  offer(outage: Outage, trim: boolean): void {
    const { quotas, canvas } = this;
    const fits = ({ feature, start, end }: Run): boolean => quotas[feature] >= (trim ? 0.5 : 0.75 * (end - start));
    const runs = outage.runs.filter(fits);
    const blackout = outage.runs.length > 1 && outage.runs.length >= 0.8 * canvas.width;
    if (blackout && runs.length >= outage.runs.length / 2) this.copy(outage, true);
    if (blackout || runs.length === 0) return;
    const cut = (run: Run): Run => ({ ...run, end: Math.min(run.end, run.start + Math.ceil(quotas[run.feature])) });
    const kept = trim ? runs.map(cut) : runs;
    const [start, end] = [Math.min(...kept.map((run) => run.start)), Math.max(...kept.map((run) => run.end))];
    this.copy({ start, end, runs: kept }, false);
  }
}

export function hideLikeGaps(canvas: Canvas, share: number, random: Random): void {
  const outages = outagesOf(canvas.data);
  if (outages.length === 0) {
    // Complete data has no gaps to copy: a series gets half runs and half single cells, a table single cells.
    const points = canvas.data.kind === "series" ? Math.floor(canvas.remaining / 2) : canvas.remaining;
    canvas.remaining -= points;
    hideBlocks(canvas, undefined, random);
    canvas.remaining += points;
    canvas.hidePoints(random);
    return;
  }
  const target = canvas.remaining;
  const copier = new Copier(canvas, quotasOf(canvas, share), random);
  const rounds = (pool: () => Outage[], trim: boolean): void => {
    for (let before = Infinity; canvas.remaining > 0 && canvas.remaining < before; ) {
      before = canvas.remaining;
      for (const outage of shuffle(pool(), random)) if (canvas.remaining > 0) copier.offer(outage, trim);
    }
  };
  rounds(() => outages, false);
  // Columns that are still owed cells borrow the lengths of any column's gaps.
  const runs = outages.flatMap((outage) => outage.runs);
  const borrowed = (): Outage[] =>
    copier.quotas.flatMap((quota, feature) => {
      const run = { ...runs[random.integer(runs.length)], feature };
      return quota >= 0.5 ? [{ ...run, runs: [run] }] : [];
    });
  rounds(() => outages, true);
  rounds(borrowed, true);
  // Rounding leaves a few cells over; they are not worth a stray gap of another shape.
  if (canvas.remaining > 0.05 * target) canvas.hidePoints(random);
}
