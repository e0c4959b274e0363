import { periodsNote, periodsOf } from "../../../prepare/periods.ts";
import type { Draws } from "../../../table/draws.ts";
import { within } from "../../common/progress.ts";
import type { FitEvent, Implementation } from "../../contract.ts";
import { drawClassical } from "./draw.ts";
import { etsPaths, fitEts } from "./ets.ts";
import type { History, Paths } from "./history.ts";
import { theta } from "./methods.ts";
import { withoutCycles } from "./seasons.ts";
import type { ClassicalSettings, ClassicalState } from "./types.ts";

const SHOWN_ROWS = 96;

function classical(method: (history: History) => Paths): Implementation<ClassicalSettings, ClassicalState> {
  return {
    async *fit(data, { settings: { period } }): AsyncGenerator<FitEvent<ClassicalState>, ClassicalState> {
      const periods = period === 0 ? periodsOf(data) : [period].filter((each) => each > 1);
      if (period === 0) yield { type: "note", text: periodsNote(periods) };
      yield { type: "progress", stage: "Finding the seasons", done: 1 };
      return { periods };
    },
    open: ({ periods }) => ({
      window: SHOWN_ROWS,
      fill: (request) => ({
        jobs: 1,
        async *run(_job, random): AsyncGenerator<number, Draws> {
          const methodsFor = (history: History): Paths[] => {
            const { rest, back } = withoutCycles(history, request.horizon);
            return [back(method(rest))];
          };
          return (yield* within(0, 1, drawClassical(request, periods, 1, methodsFor, random)))[0];
        },
      }),
    }),
  };
}

export const smoothing = classical((history) => {
  const [best] = fitEts(history);
  return best ? etsPaths(best) : theta(history);
});
export const thetaMethod = classical(theta);
