import * as tf from "@tensorflow/tfjs";
import { alphaBars } from "../../../diffusion/schedule.ts";
import { alphaBarAt } from "../../../diffusion/sde.ts";
import { diffuse, velocityOf } from "../../../diffusion/tensor-forward.ts";
import type { Random } from "../../../numeric/random.ts";
import { maskedMean } from "../../../tensor/index.ts";
import type { TrainingBatch } from "../../common/conditional/examples.ts";
import { spreadOf } from "./levels.ts";
import { factorsOf, type Process, predictsWhite } from "./process.ts";

/** The squared error of the network's output. The batch's gaps are bridged, and count for nothing. */
export function processLoss(
  process: Process,
  batch: TrainingBatch,
  history: number,
  white: tf.Tensor,
  random?: Random,
): tf.Tensor {
  const { form, output, steps: count } = process.settings;
  const trainedBars = alphaBars(process.betas);
  const continuous = form === "continuous";
  const bars = continuous ? batch.shares.map(alphaBarAt) : batch.steps.map((step) => trainedBars[step]);
  const [signal, spread] = [Math.sqrt, spreadOf].map((of) => tf.tensor(bars.map(of), [bars.length, 1, 1]));
  const [clean, observed, visible] = [batch.values, batch.observed, batch.visible].map((grid) =>
    tf.tensor(grid, batch.shape),
  );
  const added = tf.matMul(factorsOf(process, batch, history), white);
  const noisy = diffuse(clean, added, { signal, spread });
  const known = clean.mul(visible);
  const network = process.network(history);
  // A real gap would show the bare noise, and so give away the correlated noise on the targets beside it.
  const predicted = network.output(
    [known, process.role === "csdi" ? noisy.mul(observed) : noisy],
    continuous ? batch.shares.map((share) => share * count) : batch.steps,
    network.side(visible, batch.times, known),
    { random },
  );
  let wanted = predictsWhite(process) ? white : added;
  if (output === "velocity") {
    const data = predictsWhite(process) ? tf.matMul(factorsOf(process, batch, history, true), clean) : clean;
    wanted = velocityOf(data, wanted, { signal, spread });
  }
  const error = continuous ? predicted.sub(wanted).mul(spread) : predicted.sub(wanted);
  // The neural process diffuses its context along with the points held out.
  return maskedMean(error.square(), process.role === "neural-process" ? observed : observed.sub(visible));
}
