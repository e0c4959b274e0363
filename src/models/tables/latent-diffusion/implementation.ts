import { sdeTimes } from "../../../diffusion/sde.ts";
import { createRandom } from "../../../numeric/random.ts";
import { type Checkpoint, Parameters, read } from "../../../tensor/index.ts";
import { repeatRows, rowsOf } from "../../common/rows/batches.ts";
import { type DrawnRows, fillByRows } from "../../common/rows/fill.ts";
import type { Fitted, Implementation, Task, Trace } from "../../contract.ts";
import { fit } from "./fit.ts";
import { createAutoencoder, createScoreNetwork } from "./networks.ts";
import { type Diffusion, reverseSde, type Steering } from "./sampler.ts";
import { timesOf } from "./sde.ts";
import { reconstruct, traceRows } from "./trace.ts";
import type { LatentSettings, LatentState } from "./types.ts";

function open(state: LatentState, settings: LatentSettings): Fitted {
  const { scaling, codeScale } = state;
  const features = scaling.scale.length;
  const stores: Parameters[] = [];
  // A snapshot of the first stage has no score network yet, and is shown with an untrained one.
  const storeOf = (checkpoint: Checkpoint | null): Parameters => {
    stores.push(checkpoint ? Parameters.from(checkpoint.weights) : Parameters.fresh(createRandom(0)));
    return stores[stores.length - 1];
  };
  const inDataSpace = (checkpoint: Checkpoint | null): Diffusion => ({
    size: features,
    predict: createScoreNetwork(storeOf(checkpoint), features, settings),
    encode: (rows) => rows,
    decode: (rows) => rows,
  });
  const inLatentSpace = (): Diffusion => {
    const { size, encode, decode } = createAutoencoder(storeOf(state.autoencoder), features, settings);
    return {
      size,
      predict: createScoreNetwork(storeOf(state.score), size, settings),
      encode: (rows) => encode(rows).mean.mul(codeScale),
      decode: (codes) => decode(codes.mul(1 / codeScale)),
    };
  };
  const latent = settings.space === "latent";
  const diffusion = latent ? inLatentSpace() : inDataSpace(state.score);
  const rival = state.rival && inDataSpace(state.rival);
  const replace = settings.imputer === "replacement";
  const steeringFor = (task: Task): Steering => ({
    replace,
    strength: replace || task === "generate" ? 0 : settings.guidance,
  });

  return {
    window: 1,
    fill: (request) =>
      fillByRows(
        request,
        { scaling, valuesPerDraw: 2 * Math.max(settings.width, features) },
        async function* (rows, random): AsyncGenerator<number, DrawnRows> {
          const repeated = repeatRows(rows, request.draws);
          if (settings.imputer === "autoencoder") return { values: await reconstruct(diffusion, repeated) };
          const times = sdeTimes(settings.steps);
          for (const move of reverseSde(diffusion, repeated, times, steeringFor(request.task), random)) {
            if (move.step === 0) return { values: await read(() => diffusion.decode(move.state)) };
            yield 1 - move.step / settings.steps;
          }
          throw new RangeError("A schedule needs at least one step.");
        },
      ),
    async trace({ data, draws, betas, task }, random): Promise<Trace> {
      const times = betas ? timesOf(betas) : sdeTimes(settings.steps);
      const plan = { diffusion, rival, latent, times, draws, steering: steeringFor(task) };
      return { ...(await traceRows(rowsOf(data, scaling), plan, random, betas)), rescale: scaling };
    },
    dispose(): void {
      for (const store of stores) store.dispose();
    },
  };
}

export const implementation: Implementation<LatentSettings, LatentState> = { fit, open };
