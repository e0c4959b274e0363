/** Shares a request's jobs between this thread and a pool of workers. The result does not depend on who ran what. */
import { mapEvents, type OpenModel } from "../../models/apply.ts";
import { range } from "../../numeric/summary.ts";
import type { Draws } from "../../table/draws.ts";
import { nextTask } from "./next-task.ts";
import { type DrawOrder, jobRandom, type PoolMember } from "./pool-member.ts";

export interface PoolWorker {
  member: PoolMember;
  /** Settles if the worker dies. */
  died: Promise<unknown>;
  close(): void;
}

export interface Pool {
  /** Workers besides the calling thread. */
  extra: number;
  spawn(): PoolWorker;
  /** Workers start only when the jobs look set to take longer than this. */
  worthMilliseconds?: number;
}

/** Each worker holds its own copy of the data, so their number is capped. */
export function defaultWorkers(cores: number): number {
  return Math.min(cores || 1, 8);
}

const WORTH_MILLISECONDS = 1500;
/** A worker holds a second job, so that it never idles while this thread is in the middle of a step. */
const JOBS_IN_HAND = 2;

/** A worker that fails hands its jobs back: a real fault will show when this thread runs them. */
class Hire {
  readonly inHand = new Map<number, Promise<void>>();
  private ready = false;

  constructor(
    readonly worker: PoolWorker,
    order: DrawOrder,
  ) {
    worker.member.prepare(order).then(
      () => {
        this.ready = true;
      },
      () => worker.close(),
    );
  }

  take(waiting: number[], parts: Draws[]): void {
    // Near the end a second job would leave the others idle.
    while (this.ready && waiting.length > 2 * this.inHand.size && this.inHand.size < JOBS_IN_HAND) {
      const job = waiting.pop() as number;
      const answer = Promise.race([this.worker.member.run(job), this.worker.died.then(() => undefined)]);
      const settled = answer
        .catch(() => undefined)
        .then((draws) => {
          this.inHand.delete(job);
          if (draws) parts.push(draws);
          else waiting.push(job);
          this.ready &&= draws !== undefined;
        });
      this.inHand.set(job, settled);
    }
  }
}

function hire(pool: Pool, count: number, order: DrawOrder): Hire[] {
  const hires: Hire[] = [];
  try {
    while (hires.length < count) hires.push(new Hire(pool.spawn(), order));
  } catch {
    // The system allows no more threads, so those there are do the work.
  }
  return hires;
}

/** Yields the share done. Jobs are handed out only while the caller keeps asking, so a pause stops the pool too. */
export async function* drawShared(open: OpenModel, order: DrawOrder, pool?: Pool): AsyncGenerator<number, Draws> {
  const filling = open.prepare(order.request);
  const waiting = range(filling.jobs);
  const parts: Draws[] = [];
  const hires: Hire[] = [];
  const began = performance.now();
  let reports = 0;
  const share = (done: number): void => {
    // The first steps pay for compiling, so they say little about the rest.
    if (pool && hires.length === 0 && ++reports > 2 && done > 0) {
      const left = ((performance.now() - began) * (1 - done)) / done;
      const count = left >= (pool.worthMilliseconds ?? WORTH_MILLISECONDS) ? Math.min(pool.extra, waiting.length) : 0;
      hires.push(...hire(pool, count, order));
    }
    for (const hired of hires) hired.take(waiting, parts);
  };
  try {
    yield 0;
    while (parts.length < filling.jobs) {
      const job = waiting.shift();
      if (job === undefined) {
        await Promise.race(hires.flatMap((hired) => [...hired.inHand.values()]));
        continue;
      }
      const running = mapEvents(filling.run(job, jobRandom(order, job)), async (within) => {
        if (hires.length > 0) await nextTask();
        const done = (parts.length + within) / filling.jobs;
        share(done);
        return done;
      });
      const part = yield* running;
      parts.push(part);
      yield parts.length / filling.jobs;
    }
  } finally {
    for (const hired of hires) hired.worker.close();
  }
  return filling.finish(parts);
}
