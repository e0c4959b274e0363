/** One member of the pool. It lives in a worker of its own, behind comlink. */
import { type OpenModel, openModel, type PreparedFill, resultOf, type TrainedModel } from "../../models/apply.ts";
import type { Chore } from "../../models/chore.ts";
import { within } from "../../models/common/progress.ts";
import type { FillRequest } from "../../models/contract.ts";
import { findModel } from "../../models/registry.ts";
import { createRandom, type Random } from "../../numeric/random.ts";
import type { Draws } from "../../table/draws.ts";
import { readyCompute } from "../backend/start.ts";

export interface DrawOrder {
  trained: TrainedModel;
  request: FillRequest;
  seed: number;
  stream: string;
}

export interface PoolMember {
  prepare(order: DrawOrder): Promise<void>;
  run(job: number): Promise<Draws>;
  learnChores(model: string): Promise<void>;
  doChore(name: string, input: unknown): Promise<unknown>;
}

/** A job's random numbers depend on its number alone, not on who runs it. */
export function jobRandom({ seed, stream }: DrawOrder, job: number): Random {
  return createRandom(seed).fork(stream).fork(job);
}

export function createPoolMember(): PoolMember {
  let current: { order: DrawOrder; open: OpenModel; filling: PreparedFill } | undefined;
  let chores: Chore[] = [];
  return {
    async learnChores(model): Promise<void> {
      chores = (await findModel(model).load()).chores ?? [];
    },
    doChore(name, input): Promise<unknown> {
      const chore = chores.find((own) => own.name === name);
      if (!chore) throw new RangeError(`A member was given the unknown chore "${name}".`);
      return resultOf(within(0, 1, chore.run(input)));
    },
    async prepare(order): Promise<void> {
      const model = findModel(order.trained.model);
      await readyCompute(model, "wasm");
      current?.open.fitted.dispose?.();
      const open = await openModel(model, order.trained);
      current = { order, open, filling: open.prepare(order.request) };
    },
    run(job): Promise<Draws> {
      if (!current) throw new RangeError("A member was given a job before its order.");
      return resultOf(current.filling.run(job, jobRandom(current.order, job)));
    },
  };
}
