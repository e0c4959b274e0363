/** The inside of a run's worker. It serves one run, and is cancelled by being terminated. */
import { mapEvents, resultOf } from "../../models/apply.ts";
import type { Assessment } from "../../report/record.ts";
import type { Dataset } from "../../table/dataset.ts";
import type { BackendName } from "../../tensor/backend.ts";
import type { BackendTimes } from "../../tensor/machine-test.ts";
import { startTensors } from "../backend/start.ts";
import { timeFit, warmUp } from "../backend/timing.ts";
import type { RunEvent } from "../events.ts";
import type { Experiment } from "../experiment.ts";
import { assess, type Dossier } from "../run/assess.ts";
import type { Fit } from "../run/fit.ts";
import { type Outcome, runExperiment } from "../run/perform.ts";
import type { Trial } from "../run/trial.ts";
import { nextTask } from "./next-task.ts";
import type { Pool } from "./pool.ts";

/** Where a run starts from, and what it runs on. */
export interface RunStart {
  backend: BackendName;
  /** A fit to draw from without training, or else a snapshot's state to go on from. */
  saved?: Fit;
  checkpoint?: unknown;
}

export interface RunOrder extends RunStart {
  trial: Trial;
  experiment: Experiment;
}

export interface ExperimentWorker {
  run(order: RunOrder, report: (events: RunEvent[]) => unknown): Promise<Outcome>;
  setPaused(paused: boolean): void;
  /** Keeps the fit as it stands, and goes on to draw. */
  settle(): void;
  /** The truth arrives only here, after the model has finished. */
  assess(truth: Dataset | null, title: string, dossier: Dossier): Promise<Assessment>;
  timeBackend(name: BackendName): Promise<BackendTimes>;
  warmUp: typeof warmUp;
  timeFit: typeof timeFit;
}

const REPORT_MILLISECONDS = 100;

export function createExperimentWorker(pool?: Pool): ExperimentWorker {
  let finished: { trial: Trial; outcome: Outcome } | undefined;
  let gate: Promise<void> | undefined;
  let enough = false;
  let release = (): void => {};
  return {
    async run({ trial, experiment, backend, saved, checkpoint }, report): Promise<Outcome> {
      let held: RunEvent[] = [];
      let reportedAt = 0;
      const flush = (): unknown => report(held.splice(0));
      const relay = async (event: RunEvent): Promise<undefined> => {
        // Only the latest of these matters.
        if (event.type === "progress" || event.type === "snapshot")
          held = held.filter(({ type }) => type !== event.type);
        held.push(event);
        if (event.type !== "snapshot" && performance.now() - reportedAt < REPORT_MILLISECONDS) return;
        flush();
        await nextTask();
        await gate;
        reportedAt = performance.now();
      };
      try {
        const run = runExperiment(trial, experiment, { backend, pool, checkpoint, isEnough: () => enough }, saved);
        const outcome = await resultOf(mapEvents(run, relay));
        finished = { trial, outcome };
        return outcome;
      } finally {
        await flush();
      }
    },
    settle(): void {
      enough = true;
    },
    setPaused(paused): void {
      release();
      gate = paused
        ? new Promise((resolve) => {
            release = resolve;
          })
        : undefined;
    },
    assess(truth, title, dossier): Promise<Assessment> {
      if (!finished) throw new RangeError("There is no finished run to assess.");
      return assess(finished.trial, finished.outcome, truth, title, dossier);
    },
    warmUp,
    timeFit,
    async timeBackend(name): Promise<BackendTimes> {
      await startTensors(name);
      return (await import("../../tensor/machine-test.ts")).timeBackend(name);
    },
  };
}
