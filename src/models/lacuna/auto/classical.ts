/** The forecaster's own methods, fitted on each series. They need no more than one short series, and follow its level. */

import { normalLevel } from "../../../numeric/normal.ts";
import { correlation, sorted } from "../../../numeric/summary.ts";
import { periodsOf } from "../../../prepare/periods.ts";
import { drawClassical } from "../../baselines/classical/draw.ts";
import { etsPaths, fitEts } from "../../baselines/classical/ets.ts";
import { bridged, type History, type Paths } from "../../baselines/classical/history.ts";
import { airline, averaged, repeated, theta } from "../../baselines/classical/methods.ts";
import { isSeasonal, seasonOf, withoutCycles } from "../../baselines/classical/seasons.ts";
import type { ClassicalState } from "../../baselines/classical/types.ts";
import { within } from "../../common/progress.ts";
import type { Family } from "./family.ts";

/** It is the answer where there is too little to test candidates on. */
export const COMBINATION = "Average of smoothing, Theta and ARIMA";

/** Forms that are this much worse by AICc have 1/e of the weight. Akaike's own 2 would trust the best too far. */
const AICC_WIDTH = 6;

/** A series is sporadic if it rests on its least value this often, and one row says little of the next. */
const SPORADIC = { resting: 0.4, memory: 0.4, rows: 150 };

/** Normal errors that are cut off at zero would add up to too much, so such a series repeats its recent values. */
function sporadicPaths({ values }: History): Paths | null {
  const recent = sorted(values.slice(-SPORADIC.rows));
  const rests = recent[Math.floor(SPORADIC.resting * recent.length)] === recent[0];
  if (!rests || correlation(values.subarray(1), values.subarray(0, -1)) > SPORADIC.memory) return null;
  return (shocks) =>
    shocks.map((shock) => recent[Math.min(Math.floor(normalLevel(shock) * recent.length), recent.length - 1)]);
}

function naiveOf(history: History): Paths {
  return repeated(history, Math.round(history.periods[0] ?? 1));
}

function methodsOf(history: History, horizon: number): Paths[] {
  const { rest, back } = withoutCycles(history, horizon);
  const fits = fitEts(rest);
  const season = seasonOf(rest);
  const seasonal = (fits[0]?.smoothing.season ?? "none") !== "none" || isSeasonal(bridged(rest.values, season), season);
  const sporadic = !seasonal && sporadicPaths(history);
  const near = fits.filter(({ aicc }) => aicc < fits[0].aicc + 3 * AICC_WIDTH);
  const drifting = theta(rest, seasonal);
  const smoothing =
    near.length > 0
      ? averaged(
          near.map(etsPaths),
          near.map(({ aicc }) => Math.exp((fits[0].aicc - aicc) / AICC_WIDTH)),
        )
      : drifting;
  const fitted = [smoothing, drifting, airline(rest, seasonal)].map(back);
  const period = Math.round(history.periods[0] ?? 1);
  const naive = naiveOf(history);
  // Under two cycles no method can tell a season, but the last one is still the best sign of it.
  const untold = period > 1 && period <= 52 && history.values.length < 2 * period;
  const average = averaged([...fitted, naive], [0.4, 0.25, 0.35, untold ? 1 : seasonal ? 0.1 : 0]);
  return [sporadic || average, ...fitted, naive];
}

const CANDIDATES = [COMBINATION, "Exponential smoothing", "Theta", "Airline ARIMA", "Seasonal naive"];

export const classical: Family<ClassicalState> = {
  id: "classical",
  candidates: CANDIDATES,
  async *fit({ data }): AsyncGenerator<number, ClassicalState> {
    yield 1;
    return { periods: periodsOf(data) };
  },
  draw: ({ periods }, request, random) => {
    const methodsFor = (history: History, feature: number): (Paths | undefined)[] => {
      const wanted = CANDIDATES.map((_, at) => request.wanted(at, feature));
      // Seasonal naive, the last, needs no fit.
      const all = wanted.slice(0, -1).includes(true)
        ? methodsOf(history, request.horizon)
        : wanted.map(() => naiveOf(history));
      return all.map((paths, at) => (wanted[at] ? paths : undefined));
    };
    return within(0, 1, drawClassical(request, periods, CANDIDATES.length, methodsFor, random));
  },
};
