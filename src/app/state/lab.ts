/** The page's handle on the engine's worker. The page holds all that the user gave, so the worker's death loses none of it. */
import type { Remote } from "comlink";
import type { Lab } from "../../engine/lab/lab.ts";
import { lastingWorker } from "./lasting-worker.ts";
import { getState, setState } from "./store.ts";

/** After so many deaths in so short a time, drawing the results again is taken for their cause. */
const GIVE_UP = { deaths: 3, milliseconds: 60_000 };

const deaths: number[] = [];

async function restore(fresh: Remote<Lab>): Promise<void> {
  const { source, unread } = getState();
  if (source) await fresh.open(source);
  if (unread) await fresh.examine(unread.source);
}

function onDeath(abandoned: boolean): void {
  if (!abandoned) deaths.push(performance.now());
  const { file, runs } = getState();
  const safe = "Your file, settings and fitted models are as you left them.";
  if (!abandoned && performance.now() - (deaths.at(-GIVE_UP.deaths) ?? -Infinity) < GIVE_UP.milliseconds) {
    const notice = `Lacuna's engine keeps stopping; reload the page, or open a smaller file. ${safe}`;
    setState({ runs: runs.map((run) => ({ ...run, status: "failed", answered: false, assessment: null })), notice });
    return;
  }
  const notice = abandoned ? `Reading was stopped. ${safe}` : `Lacuna's engine stopped, and was started again. ${safe}`;
  // A file that is set anew has its results drawn again.
  setState({ file: file && { ...file }, runs: [], shownRun: null, picture: null, notice });
}

const worker = lastingWorker<Lab>("lab", { restore, onDeath });

export const lab: Remote<Lab> = worker.api;

export function abandonReading(): void {
  worker.abandon(["open", "examine", "load"]);
}
