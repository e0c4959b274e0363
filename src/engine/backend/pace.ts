/** A graphics device works through a queue, so a step has only been asked for when its event arrives. */
import type { RunEvent } from "../events.ts";

type Progress = Extract<RunEvent, { type: "progress" }>;

/** Long enough to hide a slow answer from the device, which takes Firefox 100 ms, and short enough for Pause. */
const BATCH_MILLISECONDS = 250;

/**
 * Reports progress once the device has done the work. Steps go out in batches, each while the one before is at work, so
 * the device never idles and holds two batches at most. `queuedWork` settles when all that was asked for so far is done.
 */
export async function* paced<Result>(
  source: AsyncGenerator<RunEvent, Result>,
  queuedWork: () => Promise<void>,
): AsyncGenerator<RunEvent, Result> {
  let atWork: { last: Progress; done: Promise<void> } | undefined;
  let [size, steps, began] = [1, 0, performance.now()];
  try {
    for (;;) {
      const next = await source.next();
      if (next.done) {
        if (atWork) await atWork.done;
        if (atWork) yield atWork.last;
        return next.value;
      }
      const event = next.value;
      if (event.type !== "progress") {
        yield event;
        continue;
      }
      // The steps of another stage may take far longer.
      const sameStage = event.stage === atWork?.last.stage;
      if (sameStage && ++steps < size && event.done < 1 && performance.now() - began < BATCH_MILLISECONDS) continue;

      const earlier = atWork;
      atWork = { last: event, done: queuedWork() };
      // A failure surfaces when the next batch awaits it; until then it must not count as unhandled.
      atWork.done.catch(() => undefined);
      await earlier?.done;
      const fitting = Math.floor((steps * BATCH_MILLISECONDS) / Math.max(performance.now() - began, 1));
      size = sameStage ? Math.max(1, Math.min(2 * steps, fitting)) : 1;
      if (earlier) yield earlier.last;
      [steps, began] = [0, performance.now()];
    }
  } finally {
    await source.return(undefined as Result);
  }
}
