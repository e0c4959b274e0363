/** Chained equations behind the model contract. A donor model must keep its donors, so the state is the table. */
import type { Random } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { type Dataset, gapsOf } from "../../../table/dataset.ts";
import type { Draws } from "../../../table/draws.ts";
import { iterationTrace } from "../../common/rows/trace.ts";
import type { FillRequest, FitEvent, Implementation, Trace, TraceRequest } from "../../contract.ts";
import type { Settings } from "../../settings.ts";
import { Chain, type Method, type Teachers } from "./chain.ts";
import { cartImputer, drfImputer, linearImputer, missForestImputer } from "./imputers.ts";
import type { GapDonors, MiceProbe } from "./probe.ts";
import type { CartSettings, DrfSettings, MiceState, MissForestSettings, PmmSettings } from "./types.ts";

const PROBED_GAPS = 300;

export function teachersOf({ completed, gaps }: MiceState): Teachers {
  const values = completed.slice();
  for (const cell of gaps) values[cell] = Number.NaN;
  return { completed, values };
}

export function isTeachingTable({ values }: Dataset, teachers: Teachers): boolean {
  return (
    values.length === teachers.values.length && values.every((value, cell) => Object.is(value, teachers.values[cell]))
  );
}

async function* runFirstChain(
  data: Dataset,
  method: Method,
  random: Random,
): AsyncGenerator<FitEvent<MiceState>, MiceState> {
  const chain = new Chain(data, method);
  const gaps = gapsOf(data);
  const numbers = gaps.filter((cell) => data.features[cell % data.features.length].kind !== "category");
  chain.start(random);
  for (let sweep = 0; sweep < method.sweeps; sweep++) {
    const before = chain.values();
    for (const block of chain.blocks.keys()) {
      chain.step(block, random);
      yield {
        type: "progress",
        stage: "Sweeping the columns",
        done: (sweep + (block + 1) / chain.blocks.length) / method.sweeps,
      };
    }
    const after = chain.values();
    const value = mean(Array.from(numbers, (cell) => Math.abs(after[cell] - before[cell])));
    if (numbers.length > 0) yield { type: "loss", series: "Mean change in a sweep", step: sweep + 1, value };
  }
  yield { type: "progress", stage: "Sweeping the columns", done: 1 };
  return { completed: chain.values(), gaps };
}

/** The training table gets an independent chain per draw. Other rows are filled by rules fitted on that table. */
async function* draw(
  request: FillRequest,
  method: Method,
  teachers: Teachers,
  random: Random,
): AsyncGenerator<number, Draws> {
  const { data, cells, draws: count } = request;
  const same = isTeachingTable(data, teachers);
  const values = new Float64Array(cells.length * count);
  for (let index = 0; index < count; index++) {
    let filled = teachers.completed;
    if (!same || index > 0) {
      const chain = new Chain(data, method, same ? undefined : teachers);
      for (const done of chain.run(random.fork(index))) yield (index + done) / count;
      filled = chain.values();
    }
    for (let position = 0; position < cells.length; position++)
      values[position * count + index] = filled[cells[position]];
  }
  return { cells, count, values };
}

/** The first frame is the random start, and each later one a sweep. */
function trace({ data, draws }: TraceRequest, method: Method, teachers: Teachers, random: Random): Trace {
  const chain = new Chain(data, method, teachers);
  const size = data.values.length;
  const states = range(method.sweeps + 1).map(() => new Float32Array(draws * size));
  const probed = new Set(gapsOf(data).subarray(0, PROBED_GAPS));
  const gaps: GapDonors[] = [];
  const record: Parameters<Chain["step"]>[2] = (row, feature, donor, rule) => {
    const [cell, column] = [(row - chain.offset) * data.features.length + feature, chain.columns[feature]];
    if (!probed.has(cell)) return;
    const donors = [...(rule.weights?.(row) ?? [])].map(([row, weight]) => ({ row, weight, value: column[row] }));
    gaps.push({ cell, value: column[row], donor, donors: donors.sort((a, b) => b.weight - a.weight) });
  };
  for (let index = 0; index < draws; index++) {
    chain.start(random);
    states[0].set(chain.values(), index * size);
    for (let sweep = 1; sweep <= method.sweeps; sweep++) {
      const watch = index === 0 && sweep === method.sweeps ? record : undefined;
      for (const block of chain.blocks.keys()) chain.step(block, random, watch);
      states[sweep].set(chain.values(), index * size);
    }
  }
  const probe: MiceProbe = { gaps: gaps.sort((a, b) => a.cell - b.cell) };
  return { ...iterationTrace(states), probe };
}

function chained<Values extends Settings & { sweeps: number }>(
  imputerOf: (settings: Values) => Method["imputer"],
): Implementation<Values, MiceState> {
  const methodOf = (settings: Values): Method => ({
    imputer: imputerOf(settings),
    sweeps: settings.sweeps,
    block: Number(settings.block ?? 1),
  });
  return {
    fit: (data, { settings, random }) => runFirstChain(data, methodOf(settings), random),
    open: (state, settings) => {
      const teachers = teachersOf(state);
      const method = methodOf(settings);
      return {
        window: 1,
        fill: (request) => ({ jobs: 1, run: (_job, random) => draw(request, method, teachers, random) }),
        trace: async (request, random) => trace(request, method, teachers, random),
      };
    },
  };
}

export const drf = chained<DrfSettings>(drfImputer);
export const cart = chained<CartSettings>(cartImputer);
export const pmm = chained<PmmSettings>(linearImputer);
export const forestMeans = chained<MissForestSettings>(missForestImputer);
