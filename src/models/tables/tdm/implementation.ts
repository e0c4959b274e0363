import * as tf from "@tensorflow/tfjs";
import { normals, type Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Draws } from "../../../table/draws.ts";
import { Parameters, read } from "../../../tensor/index.ts";
import { resultOf } from "../../apply.ts";
import { rowsOf } from "../../common/rows/batches.ts";
import { iterationTrace } from "../../common/rows/trace.ts";
import type { Fitted, Implementation, Trace } from "../../contract.ts";
import { inSequence } from "../common/coupling/blocks.ts";
import { completeRows } from "./complete.ts";
import { fit } from "./fit.ts";
import { distinctRows } from "./journey.ts";
import { createBlocks } from "./map.ts";
import type { TdmProbe } from "./probe.ts";
import { partnersOf } from "./transport.ts";
import type { TdmSettings, TdmState } from "./types.ts";

const SHOWN_PAIRS = 40;

function open(state: TdmState, settings: TdmSettings): Fitted {
  const { scaling } = state;
  const width = scaling.scale.length;
  const store = Parameters.from(state.weights);
  const blocks = createBlocks(store, width, settings);
  const map = (x: tf.Tensor, depth = blocks.length): tf.Tensor => inSequence(blocks.slice(0, depth)).forward(x).rows;
  const mapped = (values: Float32Array, depth?: number): Promise<Float32Array> =>
    read(() => map(tf.tensor(values, [values.length / width, width]), depth));

  async function probeOf(states: Float32Array[], random: Random): Promise<TdmProbe> {
    const answer = states[states.length - 1];
    const size = Math.min(SHOWN_PAIRS, (answer.length / width) >> 1);
    const batches = distinctRows(answer.length / width, 2 * size, random);
    const probe: TdmProbe = { frames: [], depths: [] };
    for (const values of states) {
      const points = await mapped(values);
      const picked = Float32Array.from(batches.flatMap((row) => [...points.subarray(row * width, (row + 1) * width)]));
      const partners = partnersOf(picked, width, settings.cost);
      probe.frames.push({
        mapped: points,
        pairs: range(size).map((at) => [batches[at], batches[size + partners[at]]]),
      });
    }
    const cloud = normals(answer.length, random);
    for (const depth of range(blocks.length + 1)) {
      probe.depths.push({ rows: await mapped(answer, depth), cloud: await mapped(cloud, depth) });
    }
    return probe;
  }

  return {
    window: 1,
    fill: ({ data, cells }) => ({
      jobs: 1,
      async *run(_job, random): AsyncGenerator<number, Draws> {
        const states = yield* completeRows(state, map, rowsOf(data, scaling), settings, random);
        const answer = states[states.length - 1];
        const values = Float64Array.from(
          cells,
          (cell) => scaling.offset[cell % width] + scaling.scale[cell % width] * answer[cell],
        );
        return { cells, count: 1, values };
      },
    }),
    async trace({ data }, random): Promise<Trace> {
      const states = await resultOf(completeRows(state, map, rowsOf(data, scaling), settings, random));
      return { ...iterationTrace(states), rescale: scaling, probe: await probeOf(states, random.fork("probe")) };
    },
    dispose: () => store.dispose(),
  };
}

export const implementation: Implementation<TdmSettings, TdmState> = { fit, open };
