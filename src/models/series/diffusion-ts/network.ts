/** Diffusion-TS's encoder-decoder (Yuan and Qiao 2024). Activations are [windows, rows, channels] unless flipped. */
import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import {
  activate,
  adaptiveNorm,
  affine,
  attention,
  conv1d,
  dense,
  type Layer,
  layerNorm,
  type Parameters,
  sinusoids,
  uniformStart,
} from "../../../tensor/index.ts";
import { harmonics } from "./harmonics.ts";
import type { DiffusionTsSettings } from "./types.ts";

/** The three parts sum to `clean`. Without the decomposition, the trend is a level and the season is 0. */
export interface Decomposition {
  clean: tf.Tensor;
  trend: tf.Tensor;
  season: tf.Tensor;
  remainder: tf.Tensor;
  /** Per decoder block, [windows, width, bins]: the harmonics kept. */
  picked: tf.Tensor[];
}

/** `steps` count from 1, one per window or one for all. */
export type DiffusionTsNetwork = (state: tf.Tensor, steps: number[]) => Decomposition;

type Branch = (h: tf.Tensor, step: tf.Tensor, context?: tf.Tensor) => tf.Tensor;

const DEGREE = 3;
const flip = (x: tf.Tensor): tf.Tensor => x.transpose([0, 2, 1]);
const total = (terms: tf.Tensor[]): tf.Tensor => terms.reduce((sum, term) => sum.add(term));

export function createNetwork(
  store: Parameters,
  { width, heads, expansion, encoderBlocks, blocks, decompose }: DiffusionTsSettings,
  rows: number,
  features: number,
): DiffusionTsNetwork {
  const powers = store.constant(() =>
    tf.tensor(range(DEGREE).map((power) => range(rows).map((row) => ((row + 1) / (rows + 1)) ** (power + 1)))),
  );
  const keepStrongest = harmonics(store, rows);
  const meanOverRows = (x: tf.Tensor): tf.Tensor => x.sum(1, true).mul(1 / rows);

  function attentionBranch(name: string): Branch {
    const norm = adaptiveNorm(store, `${name}.step`, width, width, {});
    const mixRows = attention(store, name, width, heads);
    return (h, step, context) => tf.tidy(() => mixRows(norm(h, step), { context, addend: h }));
  }

  function feedForward(name: string): Layer {
    const norm = layerNorm(store, `${name}.norm`, width);
    const expand = dense(store, `${name}.expand`, width, expansion * width, { activation: "gelu" });
    const contract = dense(store, `${name}.contract`, expansion * width, width);
    return (h) => tf.tidy(() => contract(expand(norm(h)), h));
  }

  /** From a flipped activation to the cubic's coefficients [windows, 3, features], and to the season's input. */
  function partLayers(name: string): { coefficients: Layer; toSeason: Layer } {
    const toTrend = dense(store, `${name}.toTrend`, rows, rows);
    const alongWidth = conv1d(store, `${name}.trend.0`, rows, DEGREE, { taps: 3, activation: "gelu" });
    const alongPowers = conv1d(store, `${name}.trend.1`, width, features, { taps: 3 });
    return {
      coefficients: (flipped) => alongPowers(flip(alongWidth(toTrend(flipped)))),
      toSeason: dense(store, `${name}.toSeason`, rows, rows),
    };
  }

  const embed = conv1d(store, "input", features, width, { taps: 3 });
  const [encoderPlaces, decoderPlaces] = ["encoder", "decoder"].map((name) =>
    store.add(`${name}.places`, [rows, width], uniformStart(0.02)),
  );
  const encoder = range(encoderBlocks).map((index) => ({
    attend: attentionBranch(`encoder${index}.self`),
    feed: feedForward(`encoder${index}`),
  }));
  const decoder = range(blocks).map((index) => ({
    attend: attentionBranch(`decoder${index}.self`),
    consult: attentionBranch(`decoder${index}.cross`),
    parts: decompose ? partLayers(`decoder${index}`) : null,
    feed: feedForward(`decoder${index}`),
    level: dense(store, `decoder${index}.level`, width, features),
    levelWeight: store.add(`decoder${index}.levelWeight`, [1], 1 / blocks),
  }));
  const output = conv1d(store, "output", width, features, { taps: 3 });
  // The harmonics have a gain of `rows`, so their layer starts as many times smaller.
  const start = uniformStart(1 / (rows * Math.sqrt(width)));
  const seasonOutput = decompose ? dense(store, "season", width, features, { bias: false, start }) : null;

  return (state, steps) => {
    const step = activate(sinusoids(steps, width), "silu");
    const embedded = embed(state);
    const context = encoder.reduce((h, block) => block.feed(block.attend(h, step)), embedded.add(encoderPlaces));
    const [levels, cubics, waves, picked]: tf.Tensor[][] = [[], [], [], []];
    let h = embedded.add(decoderPlaces);
    for (const block of decoder) {
      h = block.consult(block.attend(h, step), step, context);
      if (block.parts) {
        const flipped = flip(h);
        const kept = keepStrongest(block.parts.toSeason(flipped));
        cubics.push(block.parts.coefficients(flipped));
        waves.push(kept.wave);
        picked.push(kept.picked);
      }
      h = block.feed(h);
      const centre = meanOverRows(h);
      h = h.sub(centre);
      levels.push(block.level(centre).mul(block.levelWeight));
    }
    const rest = output(h);
    const restLevel = meanOverRows(rest);
    const remainder = rest.sub(restLevel);
    const cubic = decompose ? flip(affine(flip(total(cubics)), powers)) : tf.zeros(state.shape);
    const trend = cubic.add(total([...levels, restLevel]));
    const season = seasonOutput ? seasonOutput(flip(total(waves))) : tf.zeros(state.shape);
    return { clean: total([trend, season, remainder]), trend, season, remainder, picked };
  };
}
