import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { cutWindows } from "../../../table/windows.ts";
import { gaussianKl } from "../../../tensor/gaussians.ts";
import { readAll } from "../../../tensor/index.ts";
import { withKnown } from "../../common/known.ts";
import { windowFrom } from "../../common/windows/traced.ts";
import type { Trace, TraceRequest } from "../../contract.ts";
import { type Network, priorAlong, type Sizes } from "./network.ts";
import type { KernelsProbe, LatentLanes, Ls4Probe } from "./probe.ts";
import { drawFrom, outputSpreadFor } from "./sampler.ts";
import { convolution, kernelsOf } from "./state-space.ts";
import { type ScaledWindows, scaleBasis, scaled } from "./windows.ts";

const SHOWN_CHANNELS = 6;
const CUTS = 6;
const FRAMES = 24;

export async function kernelsProbe(network: Network, sizes: Sizes, step: number): Promise<KernelsProbe> {
  const { modes, width } = sizes;
  const [channels, lags] = [Math.min(SHOWN_CHANNELS, width), sizes.window];
  const { kernels, decay, turn } = await readAll(() => {
    const bank = network.discretise();
    return { kernels: kernelsOf(bank, lags).slice([0, 0], [-1, channels]), decay: bank.decay, turn: bank.turn };
  });
  const part = (channel: number, of: (angle: number) => number): number[] =>
    range(modes).map((mode) => Math.exp(decay[channel * modes + mode]) * of(turn[channel * modes + mode]));
  return {
    step,
    kernels: range(channels).map((at) =>
      Float32Array.from(range(lags), (lag) => kernels[kernels.length - (lag + 1) * channels + at]),
    ),
    poles: range(channels).map((at) => ({ real: part(at, Math.cos), imaginary: part(at, Math.sin) })),
  };
}

function lanesOf(network: Network, { values, visible, shape }: ScaledWindows): Promise<LatentLanes> | null {
  const { coder } = network;
  if (!coder) return null;
  return readAll(() => {
    const mixer = convolution(network.discretise(), shape[1]);
    const posterior = coder.encode(tf.tensor(values, shape), tf.tensor(visible, shape), mixer);
    const prior = priorAlong(network, posterior.mean, mixer);
    return {
      mean: posterior.mean,
      spread: posterior.logSpread.exp(),
      priorMean: prior.mean,
      priorSpread: prior.logSpread.exp(),
      divergence: gaussianKl(posterior, prior),
    };
  });
}

export async function traceLs4(network: Network, sizes: Sizes, request: TraceRequest, random: Random): Promise<Trace> {
  const { data, draws, task, horizon } = request;
  const { features } = sizes;
  // A short history is padded at its start to forecast, and a short window at its end.
  const rows = Math.max(sizes.window + horizon, data.rows);
  const lead = task === "forecast" ? rows - data.rows : 0;
  const cut = cutWindows(data, [windowFrom(data, -lead)], rows);
  const window = scaled(cut, cut.observed, rows, scaleBasis(task, sizes), sizes);
  const firstDrawn = task === "generate" ? 0 : rows - horizon;
  const drawn = await drawFrom(network, window, firstDrawn, draws, random, outputSpreadFor(task, sizes));

  const shown = data.rows * features;
  const cropped = (cells: Float32Array, width = features): Float32Array =>
    cells.filter((_, at) => {
      const row = (Math.floor(at / width) % rows) - lead;
      return row >= 0 && row < data.rows;
    });
  const answer = cropped(withKnown(window, drawn));
  const known = cropped(window.observed);
  // The stacks are causal, so a draw is made from left to right. Gaps not yet reached rest at the window's level.
  const from = task === "forecast" ? data.rows - horizon : 0;
  const count = Math.min(FRAMES, data.rows - from);
  const reverse = range(count + 1).map((frame) => {
    const reached = Math.round(from + ((data.rows - from) * frame) / count) * features;
    const state = answer.map((value, at) => (at % shown < reached || known[at % shown] ? value : 0));
    return { step: count - frame, state, clean: state };
  });

  const continued = (own: Float32Array, other: (cell: number) => number): Float32Array =>
    own.map((value, cell) => (cell < firstDrawn * features ? value : other(cell)));
  const whole = {
    ...window,
    values: continued(window.values, (cell) => drawn[cell]),
    visible: continued(window.visible, () => 1),
  };
  const lanes = await lanesOf(network, whole);
  for (const name of Object.keys(lanes ?? {}) as (keyof LatentLanes)[]) {
    if (lanes) lanes[name] = cropped(lanes[name], sizes.latents);
  }
  const cuts: Ls4Probe["cuts"] = [];
  const last = task === "forecast" ? from : data.rows;
  for (const row of new Set(range(CUTS).map((at) => Math.round((last * (at + 1)) / CUTS)))) {
    cuts.push({ row, drawn: cropped(await drawFrom(network, whole, lead + row, draws, random.fork("cuts"))) });
  }
  const probe: Ls4Probe = {
    ...(await kernelsProbe(network, sizes, 0)),
    rows: data.rows,
    latents: sizes.latents,
    lanes,
    cuts,
  };
  return {
    betas: null,
    forward: [],
    reverse,
    rescale: { offset: [...window.offset], scale: [...window.scale] },
    probe,
  };
}
