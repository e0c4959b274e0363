/** x_a = cos(a) r + sin(a) e, and the network learns v = cos(a) e - sin(a) r by squared error on the hidden cells. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { clamp, range } from "../../../numeric/summary.ts";
import { maskedMean } from "../../../tensor/index.ts";
import { eachCell, type Velocity, writeContext } from "./network.ts";
import { NOISE_DRAWS, type Spot } from "./pool.ts";
import type { Shape } from "./types.ts";

export const WINDOW_ROWS = 48;
/** A batch of a table has this many rows for each window that a series' has. */
export const ROWS_PER_WINDOW = 8;

/** Scores only the rows on the same side of the validation split as `spots`. */
export function velocityLoss(
  velocity: Velocity,
  { kind, features }: Shape,
  spots: Spot[],
  batch: number,
  random: Random,
): tf.Tensor {
  const [count, length] = kind === "series" ? [batch, WINDOW_ROWS] : [batch * ROWS_PER_WINDOW, 1];
  const picked = range(count).map(() => {
    const spot = spots[random.integer(spots.length)];
    const { start: first, end } = spot.group;
    const start = clamp(spot.row - random.integer(length), first, Math.max(first, end - length));
    const angle = (random.uniform() * Math.PI) / 2;
    // Flipping the sign doubles the stored noise.
    return {
      ...spot,
      start,
      cos: Math.cos(angle),
      sin: Math.sin(angle),
      draw: random.integer(NOISE_DRAWS),
      sign: 2 * random.integer(2) - 1,
    };
  });
  const [state, target, scored] = range(3).map(() => new Float32Array(count * length * features));
  const context = new Float32Array(3 * state.length);
  eachCell(picked, length, features, (cell, at, index) => {
    const { copy, row, cos, sin, draw, sign } = picked[index];
    writeContext(context, at, features, copy.anchor, cell);
    const noise = sign * copy.noise[cell * NOISE_DRAWS + draw];
    const known = !Number.isNaN(copy.residuals[cell]);
    // A real gap has no truth, so another Gaussian draw stands in for it, unscored.
    const residual = known ? copy.residuals[cell] : copy.noise[cell * NOISE_DRAWS + ((draw + 1) % NOISE_DRAWS)];
    state[at] = cos * residual + sin * noise;
    target[at] = cos * noise - sin * residual;
    scored[at] = Number(known && copy.held[Math.floor(cell / features)] === copy.held[row]);
  });
  const shape = [count, length, features];
  const angle = tf.tensor(
    picked.flatMap(({ cos, sin }) => [cos, sin]),
    [count, 1, 2],
  );
  const predicted = velocity(tf.tensor(state, shape), tf.tensor(context, [count, length, 3 * features]), angle);
  return maskedMean(predicted.sub(tf.tensor(target, shape)).square(), tf.tensor(scored, shape));
}
