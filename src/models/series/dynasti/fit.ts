import * as tf from "@tensorflow/tfjs";
import { makeBetas } from "../../../diffusion/schedule.ts";
import { diffuse, noiseLevels, velocityOf } from "../../../diffusion/tensor-forward.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { channelsOf, sensorsOf } from "../../../table/sensors.ts";
import { type Checkpoint, cosineRate, maskedMean, noise } from "../../../tensor/index.ts";
import { batchSize } from "../../common/settings/training.ts";
import { trainNetwork } from "../../common/train-network.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { drawExample, type Example, pickTarget } from "./examples.ts";
import { frameOf } from "./geometry.ts";
import { createNetwork, type Network } from "./network.ts";
import { Field } from "./scenes.ts";
import { fourierTokeniser, scalingOf, tokeniserOf, trainingWindows, windowRows } from "./series.ts";
import type { CodeScaling, DynastiSettings, DynastiState } from "./types.ts";

const SCALING_CODES = 500;

/** The squared error on the target's tokens that have a truth and are not given. */
function lossOn(network: Network, examples: Example[], betas: number[], velocity: boolean, random: Random): tf.Tensor {
  const memory = network.remember(examples);
  const [count, , tokens, channels] = memory.given.shape as number[];
  const truths = examples.flatMap(({ truth }) => [...truth]);
  const [clean, known] = [(value: number): number => value || 0, (value: number): number => +!Number.isNaN(value)].map(
    (of) => tf.tensor(Float32Array.from(truths, of), [count, tokens, channels]),
  );
  const steps = examples.map((_, at) => 1 + Math.floor((betas.length * (at + random.uniform())) / count));
  const levels = noiseLevels(betas, steps);
  const added = noise(clean.shape, random.fork("noise"));
  const output = network.output(diffuse(clean, added, levels).expandDims(1), steps, memory).reshape(clean.shape);
  const wanted = velocity ? velocityOf(clean, added, levels) : added;
  return maskedMean(output.sub(wanted).square(), known.sub(memory.mask.reshape(clean.shape)));
}

export async function* fit(
  data: Dataset,
  context: FitContext<DynastiSettings, DynastiState>,
): AsyncGenerator<FitEvent<DynastiState>, DynastiState> {
  const { settings, random } = context;
  const channels = channelsOf(data);
  const sensors = sensorsOf(data, channels);
  const frame = frameOf(sensors.map(({ place }) => place));
  const window = windowRows(data, settings);
  const windows = trainingWindows(data, window, settings.fourier);
  const measureCodes = (stream: Random): CodeScaling => {
    const raw = new Field(data, sensors, fourierTokeniser(window, settings), frame, settings);
    const picked = range(SCALING_CODES).map(() => pickTarget(raw, windows, stream));
    return scalingOf(picked.map((each) => raw.tokensOf(each.sensor, each.window)));
  };
  const scaling = settings.fourier ? measureCodes(random.fork("scaling")) : null;
  const field = new Field(data, sensors, tokeniserOf(window, settings, scaling), frame, settings);
  const { tokens } = field.tokeniser;
  const batch = batchSize(settings, tokens * Math.min(settings.neighbours, sensors.length));
  const betas = makeBetas("linear", settings.steps, 1e-4, settings.lastBeta);
  const snapshot = (checkpoint: Checkpoint): DynastiState => ({ channels, window, frame, scaling, betas, checkpoint });
  if (channels.length > 1)
    yield { type: "note", text: `Columns at one place were read as a sensor's channels: ${channels.join(", ")}.` };
  if (settings.fourier) {
    const text = `FDynaSTI's draws hold nothing faster than ${settings.harmonics} waves in ${window} rows, and its bands leave out what it cut.`;
    yield { type: "note", text };
  }
  return yield* trainNetwork(context, (store) => {
    const network = createNetwork(store, settings, tokens, channels.length);
    return {
      schedule: cosineRate(),
      clip: 1,
      average: 0.99,
      loss: (stream) => {
        const examples = range(batch).map(() => drawExample(field, windows, settings.fourier, stream));
        return lossOn(network, examples, betas, settings.output === "velocity", stream);
      },
      snapshot,
    };
  });
}
