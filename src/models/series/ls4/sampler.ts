/** One way to draw for all three tasks: the encoder gives the latents up to a cut, and the prior goes on from there. */

import * as tf from "@tensorflow/tfjs";
import { perDraw } from "../../../diffusion/tensor-space.ts";
import type { Random } from "../../../numeric/random.ts";
import { reparameterise } from "../../../tensor/gaussians.ts";
import { mix, read } from "../../../tensor/index.ts";
import type { Task } from "../../contract.ts";
import type { Network } from "./network.ts";
import { convolution, Recurrence } from "./state-space.ts";
import type { Ls4Settings } from "./types.ts";
import type { ScaledWindows } from "./windows.ts";

/** Runs the prior's recurrence and feeds back what `choose` makes of each step's law. Returns [batch, length, latents]. */
export function rollOut(
  network: Pick<Network, "prior" | "start" | "discretise">,
  batch: number,
  length: number,
  choose: (law: ReturnType<Network["prior"]>, time: number) => tf.Tensor,
): tf.Tensor {
  const recurrence = new Recurrence(network.discretise);
  try {
    const path: tf.Tensor[] = [network.start.tile([batch, 1])];
    for (let time = 0; time < length; time++) {
      path.push(tf.tidy(() => choose(network.prior(path[time], recurrence.step), time)));
    }
    return tf.concat(path.slice(1), 1).reshape([batch, length, -1]);
  } finally {
    recurrence.dispose();
  }
}

/** The decoder's noise is part of a fill or a forecast. A generated series is its mean, as in the paper. */
export function outputSpreadFor(task: Task, { outputNoise, outputSpread }: Ls4Settings): number {
  return outputNoise && task !== "generate" ? outputSpread : 0;
}

/** The windows' own values, or their encoded latents, stand before row `cut`. Returns [windows, draws, rows, features]. */
export function drawFrom(
  network: Network,
  windows: ScaledWindows,
  cut: number,
  draws: number,
  random: Random,
  outputSpread = 0,
): Promise<Float32Array> {
  const [count, rows] = windows.shape;
  const { coder } = network;
  const bySteps = (x: tf.Tensor): tf.Tensor[] => tf.split(x.reshape([count * draws, -1]), rows, 1);
  return read(() => {
    const [values, visible] = [windows.values, windows.visible].map((cells) => tf.tensor(cells, windows.shape));
    if (!coder) {
      const [known, seen] = [values, visible].map((x) => bySteps(perDraw(x, draws)));
      return rollOut(network, count * draws, rows, (law, time) => {
        const drawn = reparameterise(law, random);
        return time < cut ? drawn.add(known[time].sub(drawn).mul(seen[time])) : drawn;
      });
    }
    const mixer = convolution(network.discretise(), rows);
    const { mean, logSpread } = coder.encode(values, visible, mixer);
    const encoded = reparameterise({ mean: perDraw(mean, draws), logSpread: perDraw(logSpread, draws) }, random);
    const emit = (latents: tf.Tensor): tf.Tensor => {
      const centre = coder.decode(latents, mixer);
      return outputSpread > 0 ? mix(1, centre, 0, centre, { spread: outputSpread, random }) : centre;
    };
    if (cut >= rows) return emit(encoded);
    const given = bySteps(encoded);
    const path = rollOut(network, count * draws, rows, (law, time) =>
      time < cut ? given[time] : reparameterise(law, random),
    );
    return emit(path);
  });
}
