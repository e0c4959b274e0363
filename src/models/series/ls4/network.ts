/** LS4's three causal stacks. Each takes a mixer, and so runs on whole sequences or on one step alike. */
import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import { type Gaussian, softBound } from "../../../tensor/gaussians.ts";
import { activate, dense, layerNorm, type Parameters } from "../../../tensor/index.ts";
import { createBank, type DiscreteBank, type Mixer } from "./state-space.ts";
import type { Ls4Settings, Ls4Shape } from "./types.ts";

export type Sizes = Ls4Settings & Ls4Shape;

type Part<Result = tf.Tensor> = (x: tf.Tensor, mixer: Mixer) => Result;

export interface Network {
  discretise(): DiscreteBank;
  /** The law of the next latent, given those so far. Its layers come first in the bank. */
  prior: Part<Gaussian>;
  /** [1, latents]: what the prior reads first. */
  start: tf.Tensor;
  /** Absent in the ablation, whose "latents" are the data themselves. */
  coder: { encode(values: tf.Tensor, visible: tf.Tensor, mixer: Mixer): Gaussian; decode: Part } | null;
}

/** Narrow posteriors at the start keep the decoder from learning to ignore them. */
const POSTERIOR_START = -2;

class Builder {
  readonly widths: number[] = [];

  constructor(
    private readonly store: Parameters,
    private readonly sizes: Sizes,
  ) {}

  private stateSpace(width: number): Part {
    const slot = this.widths.push(width) - 1;
    return (x, mixer) => activate(mixer(slot, x), "gelu");
  }

  /** Eq. 9 and 14. */
  private block(name: string, width: number): Part {
    const { store } = this;
    const remember = this.stateSpace(width);
    const [mixChannels, norm] = [dense(store, `${name}.mix`, width, width), layerNorm(store, `${name}.norm`, width)];
    const expand = dense(store, `${name}.expand`, width, 2 * width, { activation: "gelu" });
    const contract = dense(store, `${name}.contract`, 2 * width, width);
    return (x, mixer) => {
      const mixed = x.add(norm(mixChannels(remember(x, mixer))));
      return contract(expand(mixed), mixed);
    };
  }

  private level(name: string, width: number): Part {
    const blocks = range(this.sizes.blocks).map((at) => this.block(`${name}.${at}`, width));
    return (x, mixer) => blocks.reduce((state, block) => block(state, mixer), x).add(x);
  }

  private wideLevel(name: string, width: number): Part {
    const widen = dense(this.store, `${name}.widen`, width, 2 * width);
    const level = this.level(name, 2 * width);
    const narrow = dense(this.store, `${name}.narrow`, 2 * width, width);
    return (x, mixer) => narrow(level(widen(x), mixer), x);
  }

  stack(name: string, inputs: number, outputs: number): Part {
    const { store } = this;
    const { width, widen } = this.sizes;
    const enter = dense(store, `${name}.enter`, inputs, width);
    const levels = [...(widen ? [this.wideLevel(`${name}.wide`, width)] : []), this.level(name, width)];
    const [norm, leave] = [layerNorm(store, `${name}.norm`, width), dense(store, `${name}.leave`, width, outputs)];
    return (x, mixer) => leave(norm(levels.reduce((state, level) => level(state, mixer), enter(x))));
  }

  gaussianStack(name: string, inputs: number, start: number): Part<Gaussian> {
    const { latents } = this.sizes;
    const stack = this.stack(name, inputs, latents);
    const [mean, spread] = ["mean", "spread"].map((part): Part => {
      const [remember, project] = [this.stateSpace(latents), dense(this.store, `${name}.${part}`, latents, latents)];
      return (x, mixer) => project(remember(x, mixer));
    });
    return (x, mixer) => {
      const hidden = stack(x, mixer);
      return { mean: mean(hidden, mixer), logSpread: softBound(spread(hidden, mixer).add(start)) };
    };
  }
}

export function createNetwork(store: Parameters, sizes: Sizes): Network {
  const { features, latent, latents, outputSpread } = sizes;
  const builder = new Builder(store, sizes);
  const withBank = (parts: Pick<Network, "prior" | "coder">): Network => ({
    ...parts,
    start: store.add("start", [1, latent ? latents : features], 0),
    discretise: createBank(store, builder.widths, sizes.modes, [sizes.shortestStep, sizes.longestStep]),
  });
  if (!latent) {
    const predict = builder.stack("prior", features, features);
    const logSpread = store.constant(() => tf.scalar(Math.log(outputSpread)));
    return withBank({ prior: (x, mixer) => ({ mean: predict(x, mixer), logSpread }), coder: null });
  }
  const prior = builder.gaussianStack("prior", latents, 0);
  const encoder = builder.gaussianStack("encoder", 2 * features, POSTERIOR_START);
  return withBank({
    prior,
    coder: {
      encode: (values, visible, mixer) => encoder(tf.concat([values.mul(visible), visible.sub(1)], 2), mixer),
      decode: builder.stack("decoder", latents, features),
    },
  });
}

/** The prior of every step at once: step t reads the latents before t. */
export function priorAlong({ prior, start }: Network, path: tf.Tensor, mixer: Mixer): Gaussian {
  const [batch, length, width] = path.shape as [number, number, number];
  const [earlier] = tf.split(path, [length - 1, 1], 1);
  return prior(tf.concat([tf.zeros([batch, 1, width]).add(start), earlier], 1), mixer);
}
