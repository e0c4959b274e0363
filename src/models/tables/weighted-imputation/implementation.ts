import type { Random } from "../../../numeric/random.ts";
import { mean, median } from "../../../numeric/summary.ts";
import { columnOf, type Dataset, gapsOf } from "../../../table/dataset.ts";
import type { Draws } from "../../../table/draws.ts";
import { resultOf } from "../../apply.ts";
import { iterationTrace } from "../../common/rows/trace.ts";
import type { FitContext, FitEvent, Fitted, Implementation, Trace } from "../../contract.ts";
import { Chain } from "../mice/chain.ts";
import { isTeachingTable, teachersOf } from "../mice/implementation.ts";
import type { Imputer } from "../mice/imputers.ts";
import { levelsOf } from "./design.ts";
import { ColumnProblem } from "./imputer.ts";
import type { WeightedProbe } from "./probe.ts";
import { reweighsIn } from "./tempering.ts";
import type { WeightedSettings, WeightedState, Weighting } from "./types.ts";

const STAGE = "Sweeping the columns";
/** Weights that leave a smaller share of the rows in effect earn a warning. */
const THIN_SHARE = 0.25;

async function* fit(
  data: Dataset,
  { settings, random }: FitContext<WeightedSettings, WeightedState>,
): AsyncGenerator<FitEvent<WeightedState>, WeightedState> {
  const { features } = data;
  const weightings = features.map((): Weighting | null => null);
  let sweep = 0;
  const imputer: Imputer = (equation) => {
    const [feature] = equation.block;
    const problem = new ColumnProblem(equation, settings, random.fork(feature));
    if (reweighsIn(sweep, settings.regressor)) weightings[feature] = problem.weigh(features, weightings[feature]);
    return problem.rule(weightings[feature]);
  };
  const centres = features.map(({ categories }, feature) =>
    categories ? levelsOf(columnOf(data, feature))[0] : mean(columnOf(data, feature)),
  );
  const chain = new Chain(data, { imputer, sweeps: settings.sweeps, block: 1 });
  const gaps = gapsOf(data);
  const numbers = gaps.filter((cell) => !features[cell % features.length].categories);
  chain.start(random, centres);
  for (let settled = false; sweep < settings.sweeps && !settled; ) {
    const before = chain.values();
    sweep++;
    for (const block of chain.blocks.keys()) {
      chain.step(block, random);
      yield { type: "progress", stage: STAGE, done: (sweep - 1 + (block + 1) / chain.blocks.length) / settings.sweeps };
    }
    const after = chain.values();
    const changes = Array.from(numbers.length > 0 ? numbers : gaps, (cell) => Math.abs(after[cell] - before[cell]));
    const change = median(changes) || 0;
    yield { type: "loss", series: "Median change in a sweep", step: sweep, value: change };
    settled = change < settings.tolerance && (settings.regressor === "linear" || sweep >= 3);
  }
  for (const { report } of weightings.filter((weighting) => weighting !== null)) {
    if (report.effectiveRows >= THIN_SHARE * report.observedRows) continue;
    const text = `The rows that lack "${report.name}" differ so much from the rest that its ${report.observedRows} observed rows count as ${Math.round(report.effectiveRows)}; treat its filled values with care.`;
    yield { type: "note", text };
  }
  yield { type: "progress", stage: STAGE, done: 1 };
  return { completed: chain.values(), gaps, centres, weightings };
}

function open(state: WeightedState, settings: WeightedSettings): Fitted {
  const teachers = teachersOf(state);
  /** Fills rows by regressions on the fitted table, with its last weights. Returns the start, then each sweep. */
  async function* sweepRows(data: Dataset, random: Random): AsyncGenerator<number, Float64Array[]> {
    const imputer: Imputer = (equation) =>
      new ColumnProblem(equation, settings, random).rule(state.weightings[equation.block[0]]);
    const chain = new Chain(data, { imputer, sweeps: settings.sweeps, block: 1 }, teachers);
    chain.start(random, state.centres);
    const frames = [chain.values()];
    for (let sweep = 0; sweep < settings.sweeps; sweep++) {
      for (const block of chain.blocks.keys()) {
        chain.step(block, random);
        yield (sweep + (block + 1) / chain.blocks.length) / settings.sweeps;
      }
      frames.push(chain.values());
    }
    return frames;
  }
  return {
    window: 1,
    fill: ({ data, cells }) => ({
      jobs: 1,
      async *run(_job, random): AsyncGenerator<number, Draws> {
        const frames = isTeachingTable(data, teachers) ? [state.completed] : yield* sweepRows(data, random);
        yield 1;
        return { cells, count: 1, values: Float64Array.from(cells, (cell) => frames[frames.length - 1][cell]) };
      },
    }),
    async trace({ data }, random): Promise<Trace> {
      const frames = await resultOf(sweepRows(data, random));
      const probe: WeightedProbe = { reports: state.weightings.flatMap((weighting) => weighting?.report ?? []) };
      return { ...iterationTrace(frames.map((frame) => Float32Array.from(frame))), probe };
    },
  };
}

export const implementation: Implementation<WeightedSettings, WeightedState> = { fit, open };
