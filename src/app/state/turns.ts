/** Files open in the order they were given, so the page and the lab always hold the same one. No turn lasts for good. */
import { LacunaError } from "../../errors.ts";
import { abandonReading } from "./lab.ts";
import { setState, showProblem } from "./store.ts";

/** Many times what a slow machine needs, even for a packed file. */
const PATIENCE = { seconds: 60, perMegabyte: 10 };

export interface Turn {
  /** Call it before handing a file to the lab. It allows time for the file's size, and throws if the turn is over. */
  beforeReading(bytes: number): void;
}

let queue: Promise<unknown> = Promise.resolve();
let stopTurn = (): void => {};

/** Gives up on the file that is being read. The open one stays as it was. */
export function stopReading(): void {
  stopTurn();
}

async function take(name: string, open: (turn: Turn) => Promise<boolean>): Promise<boolean> {
  const ending = new AbortController();
  const ended = new Promise<false>((resolve) => ending.signal.addEventListener("abort", () => resolve(false)));
  const stop = (): void => {
    ending.abort();
    abandonReading();
  };
  let deadline: ReturnType<typeof setTimeout> | undefined;
  const beforeReading = (bytes: number): void => {
    ending.signal.throwIfAborted();
    const seconds = Math.round(PATIENCE.seconds + (PATIENCE.perMegabyte * bytes) / 1e6);
    clearTimeout(deadline);
    deadline = setTimeout(() => {
      stop();
      const advice = "Try again; if it is a workbook or an archive, save the table as a CSV file and open that.";
      showProblem(new LacunaError(`Reading ${name} had not ended after ${seconds} s, so it was given up. ${advice}`));
    }, 1000 * seconds);
  };
  stopTurn = stop;
  setState({ opening: name });
  try {
    beforeReading(0);
    return await Promise.race([ended, open({ beforeReading })]);
  } catch (error) {
    showProblem(error);
    return false;
  } finally {
    clearTimeout(deadline);
    stopTurn = () => {};
    setState({ opening: null });
  }
}

export function inTurn(name: string, open: (turn: Turn) => Promise<boolean>): Promise<boolean> {
  const opened = queue.then(() => take(name, open));
  queue = opened;
  return opened;
}
