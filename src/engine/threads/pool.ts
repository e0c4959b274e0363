/** Shares jobs between this thread and a pool of workers. The result does not depend on who ran what. */
import { mapEvents, type OpenModel } from "../../models/apply.ts";
import type { Crew } from "../../models/chore.ts";
import { within } from "../../models/common/progress.ts";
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

interface Jobs<Result> {
  count: number;
  /** Yields the share of the job done. */
  here(job: number): AsyncGenerator<number, Result>;
  there(member: PoolMember, job: number): Promise<Result>;
  onDone?(result: Result, job: number): void;
}

/** Each worker holds its own copy of the data, so their number is capped. */
export function defaultWorkers(cores: number): number {
  return Math.min(cores || 1, 8);
}

/** A fit keeps its workers for all its steps, so a short first step is reason enough. */
const WORTH_MILLISECONDS = { draw: 1200, fit: 500 };
/** A worker holds a second job, so that it never idles while this thread is in the middle of a step. */
const JOBS_IN_HAND = 2;
const LISTEN_MILLISECONDS = 4;

/** A worker that fails hands its jobs back: a real fault will show when this thread runs them. */
class Hire {
  readonly inHand = new Map<number, Promise<void>>();
  private ready = false;

  constructor(
    readonly worker: PoolWorker,
    prepare: (member: PoolMember) => Promise<void>,
  ) {
    prepare(worker.member).then(
      () => {
        this.ready = true;
      },
      () => worker.close(),
    );
  }

  take<Result>(waiting: number[], { there }: Jobs<Result>, finish: (result: Result, job: number) => void): void {
    // Near the end a second job would leave the others idle.
    while (this.ready && waiting.length > 2 * this.inHand.size && this.inHand.size < JOBS_IN_HAND) {
      const job = waiting.pop() as number;
      const answer = there(this.worker.member, job).then((result) => ({ result }));
      const settled = Promise.race([answer, this.worker.died.then(() => undefined)])
        .catch(() => undefined)
        .then((given) => {
          this.inHand.delete(job);
          if (given) finish(given.result, job);
          else waiting.push(job);
          this.ready &&= given !== undefined;
        });
      this.inHand.set(job, settled);
    }
  }
}

/** This thread, and the workers that it hires once the work looks long enough. */
class Team {
  private readonly hires: Hire[] = [];

  constructor(
    private readonly pool: Pool | undefined,
    private readonly worthMilliseconds: number,
    private readonly prepare: (member: PoolMember) => Promise<void>,
  ) {}

  private hire(wanted: number, milliseconds: number): void {
    const { pool, hires } = this;
    if (!pool || milliseconds < (pool.worthMilliseconds ?? this.worthMilliseconds)) return;
    try {
      while (hires.length < Math.min(pool.extra, wanted)) hires.push(new Hire(pool.spawn(), this.prepare));
    } catch {
      // The system allows no more threads, so those there are do the work.
    }
  }

  /** Yields the share done. Jobs are handed out only while the caller keeps asking, so a pause stops the pool too. */
  async *share<Result>(jobs: Jobs<Result>): AsyncGenerator<number, Result[]> {
    const { hires } = this;
    const [waiting, results] = [range(jobs.count), new Array<Result>(jobs.count)];
    const began = performance.now();
    let [finished, reports, listened] = [0, 0, began];
    const finish = (result: Result, job: number): void => {
      results[job] = result;
      finished++;
      jobs.onDone?.(result, job);
    };
    const handOut = (): void => {
      for (const hired of hires) hired.take(waiting, jobs, finish);
    };
    const report = async (share: number): Promise<number> => {
      if (hires.length > 0 && performance.now() > listened + LISTEN_MILLISECONDS) {
        await nextTask();
        listened = performance.now();
      }
      const done = (finished + share) / jobs.count;
      // The first steps pay for compiling, so they say little about the rest.
      if (++reports > 2 && done > 0) this.hire(waiting.length, ((performance.now() - began) * (1 - done)) / done);
      handOut();
      return done;
    };
    yield 0;
    while (finished < jobs.count) {
      const job = waiting.shift();
      handOut();
      if (job === undefined) await Promise.race(hires.flatMap((hired) => [...hired.inHand.values()]));
      else finish(yield* mapEvents(jobs.here(job), report), job);
      yield await report(0);
    }
    return results;
  }

  close(): void {
    for (const hired of this.hires) hired.worker.close();
  }
}

/** Yields the share done. */
export async function* drawShared(open: OpenModel, order: DrawOrder, pool?: Pool): AsyncGenerator<number, Draws> {
  const filling = open.prepare(order.request);
  const team = new Team(pool, WORTH_MILLISECONDS.draw, (member) => member.prepare(order));
  try {
    const here = (job: number): AsyncGenerator<number, Draws> => filling.run(job, jobRandom(order, job));
    return filling.finish(yield* team.share({ count: filling.jobs, here, there: (member, job) => member.run(job) }));
  } finally {
    team.close();
  }
}

/** Runs a fit with a crew for the model's chores, which is let go when the fit ends. */
export async function* withCrew<Event, Result>(
  model: string,
  pool: Pool | undefined,
  work: (crew: Crew) => AsyncGenerator<Event, Result>,
): AsyncGenerator<Event, Result> {
  const team = new Team(pool, WORTH_MILLISECONDS.fit, (member) => member.learnChores(model));
  try {
    return yield* work((chore, inputs, onDone) =>
      team.share({
        count: inputs.length,
        here: (job) => within(0, 1, chore.run(inputs[job])),
        there: (member, job) => member.doChore(chore.name, inputs[job]) as Promise<never>,
        onDone,
      }),
    );
  } finally {
    team.close();
  }
}
