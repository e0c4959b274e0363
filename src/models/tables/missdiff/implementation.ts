import { drawReversal, recordReversal } from "../../../diffusion/tensor-space.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { noise, Parameters, read } from "../../../tensor/index.ts";
import { resultOf } from "../../apply.ts";
import { emptyRows, pickRows, type Rows, repeatRows, rowsOf } from "../../common/rows/batches.ts";
import { type DrawnRows, fillByRows } from "../../common/rows/fill.ts";
import { diffusionTrace } from "../../common/rows/trace.ts";
import { samplingOf } from "../../common/settings/sampler.ts";
import type { Fitted, Implementation, Trace } from "../../contract.ts";
import { fit } from "./fit.ts";
import { betasOf, createDenoiser, noiseErrors } from "./network.ts";
import type { MissDiffProbe } from "./probe.ts";
import { type OpenDenoiser, reversalOf } from "./reversal.ts";
import type { MissDiffSettings, MissDiffState } from "./types.ts";

const ERROR_ROWS = 24;

/** One draw of noise serves every step. */
async function errorsOf({ predict, betas }: OpenDenoiser, all: Rows, random: Random): Promise<Float32Array[]> {
  const rows = pickRows(all, range(Math.min(ERROR_ROWS, all.shape[0])));
  const frames: Float32Array[] = [];
  for (let step = 1; step <= betas.length; step++) {
    const errors = await read(() =>
      noiseErrors(predict, rows, betas, [step], noise(rows.shape, random.fork("errors"))),
    );
    frames.push(errors.map((error, cell) => (rows.observed[cell] ? error : Number.NaN)));
  }
  return frames;
}

function open({ scaling, limit, checkpoint, rival }: MissDiffState, settings: MissDiffSettings): Fitted {
  const features = scaling.scale.length;
  const stores = [checkpoint, ...(rival ? [rival] : [])].map(({ weights }) => Parameters.from(weights));
  const [own, other] = stores.map(
    (store): OpenDenoiser => ({
      predict: createDenoiser(store, features, settings),
      betas: betasOf(settings.steps),
      limit,
      repeats: settings.repeats,
      sampling: samplingOf(settings),
    }),
  );
  const valuesPerDraw = settings.network === "mlp" ? Math.max(settings.width, features) : settings.width * features;
  return {
    window: 1,
    fill: (request) =>
      fillByRows(request, { scaling, valuesPerDraw }, async function* (rows, random): AsyncGenerator<
        number,
        DrawnRows
      > {
        return { values: yield* drawReversal(reversalOf(own, repeatRows(rows, request.draws)), random) };
      }),
    async trace({ data, draws, betas = own.betas }, random): Promise<Trace> {
      const rows = rowsOf(data, scaling);
      const reverse = await recordReversal(reversalOf(own, repeatRows(rows, draws), betas), random.fork("reverse"));
      const generate = (denoiser: OpenDenoiser): Promise<Float32Array> =>
        resultOf(drawReversal(reversalOf(denoiser, emptyRows(...rows.shape)), random.fork("generated")));
      const probe: MissDiffProbe = {
        names: data.features.map(({ name }) => name),
        errors: await errorsOf(own, rows, random),
        generated: await generate(own),
        rival: other ? await generate(other) : null,
      };
      return { ...diffusionTrace(rows, betas, reverse, random), rescale: scaling, probe };
    },
    dispose(): void {
      for (const store of stores) store.dispose();
    },
  };
}

export const implementation: Implementation<MissDiffSettings, MissDiffState> = { fit, open };
