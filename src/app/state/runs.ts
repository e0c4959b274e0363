/** Starting, pausing and cancelling runs, and folding their events into the store. */

import { proxy } from "comlink";
import type { LabEvent } from "../../engine/lab/lab.ts";
import { runName } from "../../engine/run-name.ts";
import {
  FITTED_ELSEWHERE,
  type History,
  historyOf,
  type KeptFit,
  rulingsFor,
  trainsAlike,
} from "../../engine/saved/project.ts";
import type { Setup } from "../../engine/setup.ts";
import { isWorkerStopped } from "../../engine/threads/watched-worker.ts";
import { TimeLeft } from "../../engine/time-left.ts";
import { VERSION } from "../../version.ts";
import { backendFor } from "./backend.ts";
import { fitToRedraw, historyAfter, spelledOut } from "./earlier-fit.ts";
import { lab } from "./lab.ts";
import { isGoing, isTraining, questionOf, shownRun } from "./selectors.ts";
import { getState, type Run, setState, showProblem, until, useStore } from "./store.ts";

/** Each holds its draws, so the oldest are let go. */
const MOST_RUNS = 12;

let lastId = 0;

export function newJobId(): number {
  return ++lastId;
}

function runById(id: number): Run | undefined {
  return getState().runs.find((run) => run.id === id);
}

function historyIn({ losses, probes, notes, seconds }: History): History {
  return { losses, probes, notes, seconds };
}

export function sameSetup(a: Setup, b: Setup): boolean {
  return (
    questionOf(a) === questionOf(b) &&
    trainsAlike(a.experiment, b.experiment) &&
    JSON.stringify([a.experiment.draws, a.experiment.bounds, a.experiment.point ?? "median"]) ===
      JSON.stringify([b.experiment.draws, b.experiment.bounds, b.experiment.point ?? "median"])
  );
}

function changeRun(id: number, change: (run: Run) => Partial<Run>): void {
  setState(({ runs }) => ({ runs: runs.map((run) => (run.id === id ? { ...run, ...change(run) } : run)) }));
}

function withEvent(run: Run, event: LabEvent, timeLeft: TimeLeft): Run {
  switch (event.type) {
    case "progress":
      return {
        ...run,
        progress: { ...event, secondsLeft: timeLeft.update(event.phase, event.done, 1000 * run.seconds) },
      };
    case "loss": {
      const { step = [], value = [] } = run.losses[event.series] ?? {};
      // A run that resumed from a checkpoint takes some steps again.
      const kept = step.findLastIndex((earlier) => earlier < event.step) + 1;
      const series = { step: [...step.slice(0, kept), event.step], value: [...value.slice(0, kept), event.value] };
      return { ...run, losses: { ...run.losses, [event.series]: series } };
    }
    case "probe":
      return { ...run, probes: { ...run.probes, [event.name]: [...(run.probes[event.name] ?? []), event.data] } };
    case "note":
      return run.notes.includes(event.text) ? run : { ...run, notes: [...run.notes, event.text] };
    case "backend":
      return { ...run, backend: event.name, whyBackend: undefined };
    case "snapshot":
      return { ...run, version: run.version + 1 };
    case "answered":
      return {
        ...run,
        version: run.version + 1,
        answered: true,
        progress: { phase: "Auditing", stage: "Auditing", done: 1, secondsLeft: null },
      };
  }
}

/** When each run last reported or was resumed. Its clock only counts the time it was working. */
const heardAt = new Map<number, number>();

function keepCheckpoint(id: number, state: unknown): void {
  const run = runById(id);
  if (!run || !isTraining(run)) return;
  const { title, setup } = run;
  setState({ unfinished: { title, setup, history: historyIn(run), checkpoint: { release: VERSION, state } } });
}

function listener(id: number): (events: LabEvent[]) => void {
  const timeLeft = new TimeLeft();
  heardAt.set(id, performance.now());
  return (events) => {
    const seconds = (performance.now() - (heardAt.get(id) ?? 0)) / 1000;
    heardAt.set(id, performance.now());
    changeRun(id, (run) =>
      events.reduce((next, event) => withEvent(next, event, timeLeft), { ...run, seconds: run.seconds + seconds }),
    );
    for (const event of events) {
      if (event.type === "snapshot" && event.checkpoint) keepCheckpoint(id, event.checkpoint);
    }
  };
}

export function forgetRuns(drop: (run: Run) => boolean): void {
  const ids = getState()
    .runs.filter(drop)
    .map((run) => run.id);
  if (ids.length === 0) return;
  lab.forget(ids).catch(showProblem);
  setState(({ runs, shownRun }) => {
    const kept = runs.filter((run) => !ids.includes(run.id));
    const fallback = kept.findLast((run) => run.question === questionOf(getState()) && run.status !== "failed");
    return {
      runs: kept,
      shownRun: kept.some((run) => run.id === shownRun) ? shownRun : (fallback?.id ?? null),
      ...(runs.some((run) => ids.includes(run.id) && isTraining(run)) && { unfinished: null }),
    };
  });
}

/** Named by what differs from its model's first run on this question, and numbered if that is not enough. */
function titleFor(setup: Setup, given?: string): string {
  const { catalogue, runs, fits } = getState();
  const { experiment } = setup;
  const model = catalogue.find((entry) => entry.id === experiment.model);
  const others = [...fits, ...runs].filter((run) => questionOf(run.setup) === questionOf(setup));
  const first = others.find((run) => run.setup.experiment.model === experiment.model);
  const plain = given ?? (model ? runName(model, experiment, first?.setup.experiment) : experiment.model);
  const taken = others.map((run) => run.title);
  let title = plain;
  for (let number = 2; taken.includes(title); number++) title = `${plain} (${number})`;
  return title;
}

export function currentSetup(): Setup {
  const { mask, strokes, experiment } = getState();
  return { mask, strokes, experiment };
}

function isBorrowed({ history }: KeptFit): boolean {
  return history.notes.includes(FITTED_ELSEWHERE);
}

/** The project's fit that was trained in just this way. */
function fitTrainedAs(setup: Setup): KeptFit | undefined {
  return getState().fits.find((kept) => !isBorrowed(kept) && sameSetup(kept.setup, setup));
}

/** Adds a finished run's model to the project, in place of one trained in just the same way. */
async function keepFit(id: number): Promise<void> {
  const known = runById(id)?.kept;
  const [fit, result] = await Promise.all([
    known && getState().fits.includes(known) ? known.fit : lab.fit(id),
    lab.keptResult(id, known?.result?.build),
  ]);
  const { runs, fits } = getState();
  const run = runById(id);
  if (!run) return;
  if (run.kept && fits.includes(run.kept)) {
    const [before, kept] = [run.kept, { ...run.kept, result }];
    if (!result) return;
    return setState({
      runs: runs.map((each) => (each.kept === before ? { ...each, kept } : each)),
      fits: fits.map((other) => (other === before ? kept : other)),
    });
  }
  const kept = { title: run.title, setup: run.setup, fit, history: historyIn(run), result };
  const repeated = isBorrowed(kept) ? undefined : fitTrainedAs(run.setup);
  setState({
    runs: runs.map((each) => (each === run || (repeated && each.kept === repeated) ? { ...each, kept } : each)),
    fits: [...fits.filter((other) => other !== repeated), kept],
    ...(isTraining(run) && { unfinished: null }),
  });
}

function fail(id: number, error: unknown): void {
  const run = runById(id);
  // A run that went with its file, or with the lab's worker, has been accounted for.
  if (!run || !isGoing(run)) return;
  // Going on from a checkpoint would only meet any other failure again.
  if (isTraining(run) && !isWorkerStopped(error)) setState({ unfinished: null });
  changeRun(id, () => ({ status: "failed" }));
  showProblem(error);
}

/**
 * Resolves when the run has ended, with whether it finished. With `kept`, nothing is trained; nor is it if a fit
 * differs only in how it samples. `longer` is a fit to train on from. A run that was cut short goes on from its checkpoint, which gives what an unbroken one would.
 */
export async function startRun(
  setup: Setup = currentSetup(),
  { preview = false, kept, longer }: { preview?: boolean; kept?: KeptFit; longer?: KeptFit } = {},
): Promise<boolean> {
  const { runs, fits, unfinished } = getState();
  const id = newJobId();
  forgetRuns((run) => run.status === "failed" || (!preview && runs.indexOf(run) <= runs.length - MOST_RUNS));
  const redrawn = preview || kept || longer || fitTrainedAs(setup) ? undefined : fitToRedraw(getState(), setup);
  const from = longer ?? redrawn;
  const trains = !preview && !kept && !redrawn;
  const resumed = trains && unfinished?.checkpoint && sameSetup(unfinished.setup, setup) ? unfinished : null;
  const title = kept && fits.includes(kept) ? kept.title : titleFor(setup, kept?.title);
  const history = (kept ?? resumed)?.history ?? (from ? historyAfter(from) : historyOf());
  const run: Run = {
    id,
    title,
    setup,
    question: questionOf(setup),
    preview,
    status: "running",
    backend: "wasm",
    progress: { phase: "Starting", stage: "Starting", done: 0, secondsLeft: null },
    ...history,
    kept,
    redraws: redrawn !== undefined,
    version: 0,
    answered: false,
    assessment: null,
  };
  setState((state) => ({
    runs: [...state.runs, run],
    // Only the sidebar's own run takes the stage from another, so that comparing leaves it as it is.
    ...((preview || shownRun(state)?.question !== run.question || sameSetup(setup, state)) && { shownRun: id }),
    ...(preview ? {} : { problem: null, schedule: null }),
    ...(trains && { unfinished: resumed ?? { title, setup, history, checkpoint: null } }),
  }));
  try {
    const rulings = rulingsFor(getState().rulings, setup);
    const chosen = await backendFor(setup.experiment, Boolean(kept ?? resumed ?? from), () =>
      changeRun(id, ({ progress }) => ({ progress: { ...progress, stage: "Timing WASM and WebGPU" } })),
    );
    changeRun(id, () => chosen);
    // During a trial the run has no worker yet that could be paused or cancelled.
    await until(() => runById(id)?.status !== "paused");
    if (runById(id)?.status !== "running") return false;
    const start = {
      backend: chosen.backend,
      saved: (kept ?? from)?.fit,
      result: kept?.result,
      rulings,
      checkpoint: resumed?.checkpoint?.state,
    };
    const assessment = await lab.run(
      { id, title, setup: from ? spelledOut(getState(), setup, from) : setup, sendsCheckpoints: trains, ...start },
      proxy(listener(id)),
    );
    if (!assessment) return false;
    if (!preview) await keepFit(id);
    changeRun(id, (now) => ({
      status: "done",
      // Rulings made while the fit was being kept have brought a newer one.
      assessment: now.assessment ?? assessment,
      ...(kept?.history.seconds && { seconds: kept.history.seconds }),
    }));
    return true;
  } catch (error) {
    fail(id, error);
    return false;
  } finally {
    heardAt.delete(id);
  }
}

/** The Run button. On the user's own file it ends on the result, unless they have gone to another view meanwhile. */
export async function runChosen(): Promise<void> {
  let stayed = true;
  const stop = useStore.subscribe((state, previous) => {
    if (state.view !== previous.view) stayed = false;
  });
  const finished = await startRun();
  stop();
  const { source, guide } = getState();
  if (finished && stayed && !source?.sample && !guide) setState({ view: "result" });
}

export function setPaused(id: number, paused: boolean): void {
  if (!paused) heardAt.set(id, performance.now());
  changeRun(id, () => ({ status: paused ? "paused" : "running" }));
  lab.setPaused(id, paused).catch(showProblem);
}

/** "Good enough": the run keeps the answer on show, and goes on to its audit. */
export function settleRun(id: number): void {
  lab.settle(id).then(() => setPaused(id, false), showProblem);
}

export function cancelRun(id: number): void {
  forgetRuns((run) => run.id === id);
}
