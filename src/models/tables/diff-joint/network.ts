import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { dense, mix, mlp, noise, type Parameters, sinusoids } from "../../../tensor/index.ts";
import type { Rows } from "../../common/rows/batches.ts";
import type { RowDenoiser } from "../../common/rows/network.ts";
import { preconditioning } from "./levels.ts";

function columnOf(values: number[]): tf.Tensor {
  return tf.tensor(Float32Array.from(values), [values.length, 1]);
}

/** Estimates the clean joint state. Its levels are the noise's deviations. */
export function createDenoiser(store: Parameters, size: number, width: number): RowDenoiser {
  const embed = mlp(store, "level", [width, width, width], "silu");
  const input = dense(store, "input", size, width);
  const body = mlp(store, "body", [width, 2 * width, 2 * width, width, size], "silu");
  return (states, sigmas) => {
    const factors = sigmas.map(preconditioning);
    const factor = (name: keyof (typeof factors)[0]): tf.Tensor => columnOf(factors.map((each) => each[name]));
    const positions = sigmas.map((sigma) => Math.log(sigma) / 4);
    const output = body(input(states.mul(factor("input"))).add(embed(sinusoids(positions, width))));
    if (sigmas.length === 1) return mix(factors[0].skip, states, factors[0].output, output);
    return states.mul(factor("skip")).add(output.mul(factor("output")));
  };
}

/** On every coordinate: filled values and flags are targets too. */
export function edmLoss(denoise: RowDenoiser, { values, shape }: Rows, random: Random): tf.Tensor {
  const sigmas = range(shape[0]).map(() => Math.exp(-1.2 + 1.2 * random.normal()));
  const clean = tf.tensor(values, shape);
  const estimate = denoise(clean.add(noise(shape, random).mul(columnOf(sigmas))), sigmas);
  const weights = columnOf(sigmas.map((sigma) => preconditioning(sigma).weight));
  return estimate.sub(clean).square().mul(weights).mean();
}
