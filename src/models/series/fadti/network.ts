/** FADTI's denoiser (Li et al.): CSDI's trunk, with a Fourier Bias Projection before each temporal layer. */
import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import { activate, conv1d, dense, gate, layerNorm, mlp, type Parameters } from "../../../tensor/index.ts";
import type { Network } from "../../common/conditional/network.ts";
import { AXES, encoderMixer, type Mixer, trunkNetwork } from "../../common/conditional/trunk.ts";
import { basisOf } from "./bases.ts";
import { createExpansion, createProjection, type Expansion } from "./projection.ts";
import type { FadtiSettings } from "./types.ts";

const CONVOLUTIONS = 2;

/** Runs the projection on every hidden series. It shows them before and after, as [features, channels, rows]. */
function alongTime(store: Parameters, name: string, expansion: Expansion, rate: number): Mixer {
  const project = createProjection(store, name, expansion, rate);
  return (x, pass) => {
    const [windows, rows] = x.shape as number[];
    const series = x.reshape([windows, rows, -1]).transpose([0, 2, 1]).reshape([-1, rows]);
    // Only the trace of a group shorter than the window has fewer rows.
    const lacking = expansion.rows - rows;
    const projected = lacking
      ? project(tf.concat([series, tf.zeros([series.shape[0], lacking])], 1), pass).slice([0, 0], [-1, rows])
      : project(series, pass);
    pass.watch?.(`${name}.input`, series);
    pass.watch?.(`${name}.output`, projected);
    return projected.reshape([windows, -1, rows]).transpose([0, 2, 1]).reshape(x.shape);
  };
}

/** One dense layer on a cell's channels and their projection, side by side. The former start unchanged. */
function fourierMixer(store: Parameters, name: string, expansion: Expansion | null, settings: FadtiSettings): Mixer {
  const { width, dropout } = settings;
  const project: Mixer = expansion ? alongTime(store, `${name}.fourier`, expansion, dropout) : (x) => x;
  const ofOwn = dense(store, `${name}.fuse.own`, width, width, {
    start: (_, at) => +(at % (width + 1) === 0),
    bias: false,
  });
  const ofProjected = dense(store, `${name}.fuse.projected`, width, width);
  return (x, pass) => ofProjected(project(x, pass), ofOwn(x));
}

/** At a width of 64, its inner widths are the authors' 32, 256 and 512. */
function gatedConvolution(store: Parameters, name: string, width: number): Mixer {
  const inner = Math.ceil(width / 2);
  const enter = dense(store, `${name}.enter`, width, inner);
  const layers = range(CONVOLUTIONS).map((at) => ({
    convolve: conv1d(store, `${name}.${at}.taps`, inner, 2 * inner, { taps: 2, axis: AXES.time, causal: true }),
    skip: dense(store, `${name}.${at}.skip`, inner, 4 * width),
    // Nothing reads the last layer's residual.
    onward:
      at < CONVOLUTIONS - 1
        ? {
            residual: dense(store, `${name}.${at}.residual`, inner, inner),
            norm: layerNorm(store, `${name}.${at}.norm`, inner),
          }
        : null,
  }));
  const leave = mlp(store, `${name}.leave`, [4 * width, 8 * width, width], "relu");
  return (x) => {
    let hidden = enter(x);
    let total: tf.Tensor | undefined;
    for (const { convolve, skip, onward } of layers) {
      const gated = gate(convolve(hidden));
      total = skip(gated, total);
      if (onward) hidden = onward.norm(onward.residual(gated, hidden));
    }
    return leave(activate(total as tf.Tensor, "relu"));
  };
}

export function createNetwork(store: Parameters, settings: FadtiSettings, features: number, window: number): Network {
  const { basis, frame, trendWindow, temporal, width } = settings;
  const expansion =
    basis === "none" ? null : createExpansion(store, basisOf(basis, window, frame), window, trendWindow);
  return trunkNetwork(store, settings, {
    features,
    inputs: 2,
    masked: true,
    mixers: (name) => [
      fourierMixer(store, name, expansion, settings),
      temporal === "attention"
        ? encoderMixer(store, name, "time", settings)
        : gatedConvolution(store, `${name}.time`, width),
      ...(features > 1 ? [encoderMixer(store, name, "feature", settings)] : []),
    ],
  });
}
