import type { Dataset } from "../../../table/dataset.ts";
import { longestGroup } from "../../../table/windows.ts";
import type { Goal } from "../../contract.ts";

export function tooShort(title: string, data: Dataset, { horizon }: Goal): string | null {
  const needed = horizon + 2;
  return longestGroup(data) < needed ? `${title} needs a series of at least ${needed} rows to learn from.` : null;
}

export function tooShortToForecast(title: string, data: Dataset, horizon: number): string | null {
  const needed = horizon + 4;
  if (longestGroup(data) >= needed) return null;
  return `${title} needs a series of at least ${needed} rows to learn a horizon of ${horizon}; shorten the horizon.`;
}

/** For models whose weights or noise hold a matrix of rows by rows. */
const MOST_ROWS = 1024;

export function tooLong(title: string, window: number, { horizon }: Goal): string | null {
  if (window + horizon <= MOST_ROWS) return null;
  return `${title} holds at most ${MOST_ROWS} rows of history and horizon together; shorten the horizon or the window.`;
}
