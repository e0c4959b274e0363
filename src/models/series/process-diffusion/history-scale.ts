/** A forecast is made in the units of its own history. */
import { deviation, mean, range } from "../../../numeric/summary.ts";
import type { TimedWindows } from "../../common/conditional/windows.ts";

/** Both [windows, features]: z-score = offset + scale * the network's value. */
export type HistoryScale = Record<"offset" | "scale", number[]>;

/** Keeps a flat history from magnifying what follows it. */
const LEAST_SCALE = 0.1;

/** With no history, it changes nothing. */
export function historyScale(
  { values, observed, shape: [windows, rows, features] }: TimedWindows,
  history: number,
): HistoryScale {
  const pasts = range(windows * features).map((at) =>
    range(history)
      .map((row) => (Math.floor(at / features) * rows + row) * features + (at % features))
      .flatMap((cell) => (observed[cell] ? [values[cell]] : [])),
  );
  return {
    offset: pasts.map((past) => (past.length > 0 ? mean(past) : 0)),
    scale: pasts.map((past) => (past.length > 1 ? Math.hypot(deviation(past), LEAST_SCALE) : 1)),
  };
}
