import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { noise, Parameters, read, readAll } from "../../../tensor/index.ts";
import { resultOf } from "../../apply.ts";
import { within } from "../../common/progress.ts";
import { type Rows, rowsOf } from "../../common/rows/batches.ts";
import type { Extent } from "../../common/rows/columns.ts";
import { type DrawnRows, fillByRows } from "../../common/rows/fill.ts";
import { iterationTrace } from "../../common/rows/trace.ts";
import type { Fitted, Implementation, Trace } from "../../contract.ts";
import { fit } from "./fit.ts";
import { createFlow, createLatent, logLikelihood, type Pair } from "./networks.ts";
import type { McFlowProbe, StageProbe } from "./probe.ts";
import { randomFill, refill } from "./refill.ts";
import type { Marginals, McFlowSettings, McFlowState, Stage } from "./types.ts";

const GRID = 48;

export function openPair({ orders, flow, latent }: Stage, settings: McFlowSettings): Pair & { dispose(): void } {
  const store = Parameters.from({ ...flow, ...latent });
  return {
    flow: createFlow(store, orders, settings),
    latent: createLatent(store, orders[0].length, settings),
    dispose: () => store.dispose(),
  };
}

/** Algorithm 2 with every saved pair, oldest first. Returns the rows as they came, and after each pair. */
export async function* replay(
  pairs: Pair[],
  start: Rows,
  marginals: Marginals,
  repeats: number,
): AsyncGenerator<number, Rows[]> {
  const tables = [start];
  for (const [at, pair] of pairs.entries()) {
    tables.push(
      yield* within(at / pairs.length, (at + 1) / pairs.length, refill(pair, tables[at], marginals, repeats)),
    );
  }
  return tables;
}

function densityOf({ flow }: Pair, bounds: Extent[]): Promise<Float32Array> {
  const points = range(GRID * GRID).map((cell) =>
    [cell % GRID, Math.floor(cell / GRID)].map(
      (at, axis) => bounds[axis].low + ((at + 0.5) / GRID) * (bounds[axis].high - bounds[axis].low),
    ),
  );
  return read(() => {
    const { rows, logScales } = flow.forward(tf.tensor(points));
    return logLikelihood(rows, logScales).exp();
  });
}

function roundTrip(
  { flow, latent }: Pair,
  values: Float32Array,
  shape: number[],
  random: Random,
): Promise<Omit<StageProbe, "step" | "density">> {
  return readAll(() => {
    const { rows: codes, logScales } = flow.forward(tf.tensor(values, shape));
    const moved = latent(codes);
    return {
      codes,
      moved,
      before: logLikelihood(codes, logScales),
      after: logLikelihood(moved, flow.inverse(moved).logScales),
      samples: flow.inverse(noise(shape, random)).rows,
    };
  });
}

function open({ marginals, stages }: McFlowState, settings: McFlowSettings): Fitted {
  const { scaling, bounds } = marginals;
  const pairs = stages.map((stage) => openPair(stage, settings));
  const replayFrom = (rows: Rows, random: Random): AsyncGenerator<number, Rows[]> =>
    replay(pairs, randomFill(rows, marginals, random), marginals, settings.repeats);
  const valuesPerDraw = Math.max(settings.width, bounds.length);
  return {
    window: 1,
    fill: (request) =>
      fillByRows(request, { scaling, valuesPerDraw }, async function* (rows, random): AsyncGenerator<
        number,
        DrawnRows
      > {
        const tables = yield* replayFrom(rows, random);
        return { values: tables[stages.length].values };
      }),
    async trace({ data }, random): Promise<Trace> {
      const rows = rowsOf(data, scaling);
      const tables = await resultOf(replayFrom(rows, random));
      const states = tables.map(({ values }) => values);
      const probe: McFlowProbe = { stages: [], bounds };
      for (const [index, pair] of pairs.entries()) {
        probe.stages.push({
          step: stages[index].step,
          ...(await roundTrip(pair, states[index], rows.shape, random.fork("samples"))),
          density: bounds.length === 2 ? await densityOf(pair, bounds) : null,
        });
      }
      return { ...iterationTrace(states), rescale: scaling, probe };
    },
    dispose(): void {
      for (const pair of pairs) pair.dispose();
    },
  };
}

export const implementation: Implementation<McFlowSettings, McFlowState> = { fit, open };
