import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import { Parameters, read } from "../../../tensor/index.ts";
import { doublings } from "../../common/importance/weights.ts";
import { withKnown } from "../../common/known.ts";
import { type Rows, rowsOf } from "../../common/rows/batches.ts";
import { type DrawnRows, fillByRows } from "../../common/rows/fill.ts";
import { iterationTrace } from "../../common/rows/trace.ts";
import type { Filling, Fitted, Implementation, Trace } from "../../contract.ts";
import { candidatesOf, generateRows, resampleRows, valuesPerCandidate } from "./candidates.ts";
import { fit } from "./fit.ts";
import { allowedOf, createNetwork, type Network } from "./network.ts";
import type { ImIwaeProbe } from "./probe.ts";
import type { ImIwaeSettings, ImIwaeState, Layout } from "./types.ts";

const MOST_TRACED = 256;
const EXAMPLES_PER_COLUMN = 4;

/** For the linear model of the gaps these are its weights, negated. */
async function effectsOf(
  { gapLogits }: Network,
  layout: Layout,
  settings: ImIwaeSettings,
  names: string[],
): Promise<ImIwaeProbe["effects"]> {
  if (!gapLogits) return null;
  const size = names.length;
  const causes = settings.maskModel === "full" ? names : [...names, "Shared latent"];
  const units = (from: number, count: number): tf.Tensor =>
    tf.tensor(range(size + 2).map((cause) => range(count).map((at) => Number(from + at === cause))));
  const logits = await read(() => gapLogits(units(0, size), units(size, 1)));
  const allowed = allowedOf(layout, settings);
  const columns = layout.columns.map(({ name }) => name);
  const logitAt = (cause: number, column: number): number => logits[cause * columns.length + column];
  const values = causes.flatMap((_, cause) =>
    columns.map((_, at) => (allowed[cause]?.[at] === 0 ? Number.NaN : logitAt(size + 1, at) - logitAt(cause, at))),
  );
  return { columns, causes, values };
}

function exampleRows({ shape: [count, size], observed }: Rows, { columns }: Layout): number[] {
  const gappy = columns.flatMap(({ start }) =>
    range(count)
      .filter((row) => !observed[row * size + start])
      .slice(0, EXAMPLES_PER_COLUMN),
  );
  return [...new Set(gappy)].sort((a, b) => a - b);
}

function open(state: ImIwaeState, settings: ImIwaeSettings): Fitted {
  const { scaling, columns } = state;
  const store = Parameters.from(state.checkpoint.weights);
  const network = createNetwork(store, state, settings);
  const size = scaling.scale.length;
  const cost = valuesPerCandidate(settings, columns.length, size);
  return {
    window: 1,
    fill(request): Filling {
      const { task, draws } = request;
      const valuesPerDraw = task === "generate" ? cost : Math.max(size, (cost * settings.proposals) / (8 * draws));
      return fillByRows(request, { scaling, valuesPerDraw }, async function* (rows, random): AsyncGenerator<
        number,
        DrawnRows
      > {
        const all = task === "generate" ? null : await candidatesOf(network, rows, settings.proposals, cost, random);
        yield 1;
        if (all) return { values: resampleRows(all, columns, settings.proposals, draws, random) };
        return { values: await generateRows(network, columns, [draws * rows.shape[0], size], random) };
      });
    },
    async trace({ data, draws, task }, random): Promise<Trace> {
      const rows = rowsOf(data, scaling);
      const count = Math.min(settings.proposals, MOST_TRACED);
      const generated = await generateRows(network, columns, [draws * data.rows, size], random.fork("generated"));
      const all = task === "generate" ? null : await candidatesOf(network, rows, count, cost, random);
      const states = all
        ? doublings(count).map((pool) => withKnown(rows, resampleRows(all, columns, pool, draws, random.fork("draws"))))
        : [generated];
      const probe: ImIwaeProbe = {
        examples: all ? exampleRows(rows, state).map((row) => ({ ...all[row], row })) : [],
        generated: generated.slice(0, rows.values.length),
        effects: await effectsOf(
          network,
          state,
          settings,
          data.features.map(({ name }) => name),
        ),
      };
      return { ...iterationTrace(states), rescale: scaling, probe };
    },
    dispose: () => store.dispose(),
  };
}

export const implementation: Implementation<ImIwaeSettings, ImIwaeState> = { fit, open };
