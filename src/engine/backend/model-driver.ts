/** One model at work on one experiment: fitting and drawing, on whichever backend is still alive. */

import { messageOf } from "../../errors.ts";
import { fitModel, mapEvents, openModel, type TrainedModel } from "../../models/apply.ts";
import type { Goal, Model } from "../../models/contract.ts";
import type { Settings } from "../../models/settings.ts";
import { createRandom } from "../../numeric/random.ts";
import type { Coding } from "../../prepare/coding.ts";
import type { Dataset } from "../../table/dataset.ts";
import type { Draws } from "../../table/draws.ts";
import type { Classification } from "../../table/labels.ts";
import type { BackendName } from "../../tensor/backend.ts";
import { DeviceLostError } from "../../tensor/device-lost.ts";
import type { RunEvent } from "../events.ts";
import { asSeenBy } from "../experiment.ts";
import { isOutOfMemory, tooLarge, type Workload } from "../memory-limits.ts";
import { classifySeries } from "../run/classify.ts";
import type { Question } from "../run/trial.ts";
import { drawShared, type Pool, withCrew } from "../threads/pool.ts";
import { untilEnough } from "./enough.ts";
import { paced } from "./pace.ts";
import { readyCompute, startGraphics } from "./start.ts";

export class ModelDriver {
  constructor(
    readonly model: Model,
    private readonly seed: number,
    public backend: BackendName,
    private readonly pool?: Pool,
    private readonly isEnough?: () => boolean,
  ) {}

  /** `checkpoint` is the state of a snapshot from a fit like this one that was cut short, or of a finished one with its `coding`. */
  fit(
    data: Dataset,
    goal: Goal,
    settings: Settings,
    checkpoint?: unknown,
    coding?: Coding,
  ): AsyncGenerator<RunEvent, TrainedModel> {
    let resume = checkpoint;
    return this.withinMemory({ settings, horizon: goal.horizon }, () => {
      const random = createRandom(this.seed).fork("fit");
      const seen = asSeenBy(this.model, data, goal);
      const fitting = withCrew(this.model.id, this.pool, (crew) =>
        fitModel(this.model, seen, { ...goal, settings, random, resume, crew }, coding),
      );
      const stoppable = this.model.anytime && this.isEnough ? untilEnough(fitting, this.isEnough) : fitting;
      return mapEvents(stoppable, (event): RunEvent => {
        if (event.type === "snapshot") resume = event.state.state;
        return event.type === "progress" ? { ...event, phase: "Fitting" } : event;
      });
    });
  }

  /** `phase` is shown to the user; `stream` names the random numbers. */
  draw(
    trained: TrainedModel,
    question: Question,
    draws: number,
    phase: string,
    stream: string,
  ): AsyncGenerator<RunEvent, Draws> {
    const { task, horizon } = trained;
    const request = { task, horizon, draws, cells: question.cells, data: asSeenBy(this.model, question.data, trained) };
    const order = { trained, request, seed: this.seed, stream };
    const driver = this;
    return this.withinMemory({ settings: trained.settings, horizon, draws }, async function* () {
      const open = await openModel(driver.model, trained);
      // One GPU is no faster for being shared, and WASM workers beside it would give other roundings.
      const pool = driver.model.tensors && driver.backend === "webgpu" ? undefined : driver.pool;
      try {
        return yield* mapEvents(
          drawShared(open, order, pool),
          (done): RunEvent => ({ type: "progress", phase, stage: phase, done }),
        );
      } finally {
        open.fitted.dispose?.();
      }
    });
  }

  /** Undefined for a model that has learned no classes. */
  classify(trained: TrainedModel, data: Dataset): AsyncGenerator<RunEvent, Classification | undefined> {
    return this.withinMemory(trained, () => classifySeries(trained, data, this.seed, this.backend));
  }

  private async *withinMemory<Result>(
    workload: Workload,
    work: () => AsyncGenerator<RunEvent, Result>,
  ): AsyncGenerator<RunEvent, Result> {
    try {
      return yield* this.onLiveBackend(work);
    } catch (error) {
      throw isOutOfMemory(error) ? tooLarge(this.model, workload) : error;
    }
  }

  /** WASM is the judge of any failure on WebGPU: if the fault is the run's own, it shows there again. */
  private async *onLiveBackend<Result>(work: () => AsyncGenerator<RunEvent, Result>): AsyncGenerator<RunEvent, Result> {
    if (this.model.tensors && this.backend === "webgpu") {
      try {
        return yield* onWebGpu(work);
      } catch (error) {
        this.backend = "wasm";
        yield { type: "backend", name: "wasm" };
        yield { type: "note", text: `${troubleOf(error)}, so the run went on with WASM from its last checkpoint.` };
      }
    }
    await readyCompute(this.model, "wasm");
    return yield* work();
  }
}

async function* onWebGpu<Result>(work: () => AsyncGenerator<RunEvent, Result>): AsyncGenerator<RunEvent, Result> {
  const device = await startGraphics();
  try {
    return yield* paced(work(), () => device.queuedWork());
  } catch (error) {
    device.close();
    throw error;
  }
}

function troubleOf(error: unknown): string {
  if (error instanceof DeviceLostError) return "The graphics device was lost";
  if (isOutOfMemory(error)) return "The model does not fit on the graphics device";
  return `WebGPU failed (${messageOf(error).split(/[;.]\s|\n|\.$/)[0]})`;
}
