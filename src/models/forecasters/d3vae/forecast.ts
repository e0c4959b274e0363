import * as tf from "@tensorflow/tfjs";
import { perDraw } from "../../../diffusion/tensor-space.ts";
import { gridColumn } from "../../../numeric/grids.ts";
import type { Random } from "../../../numeric/random.ts";
import { deviation, mean, range } from "../../../numeric/summary.ts";
import { reparameterise } from "../../../tensor/gaussians.ts";
import { read, readAll } from "../../../tensor/index.ts";
import type { Trace, TraceRequest } from "../../contract.ts";
import type { Forecaster } from "../common/forecaster.ts";
import { forecastFrames, tracedWindow } from "../common/trace.ts";
import { type NormalisedWindows, normaliseWindows, toZScores } from "../common/windows.ts";
import { jump } from "./energy.ts";
import { imageOf, type Network, type Sizes } from "./network.ts";
import type { D3vaeProbe } from "./probe.ts";

const SHIFTS = [-2, -1, 0, 1, 2];

function historyOf({ history }: NormalisedWindows, { features, window }: Sizes, copies: number): tf.Tensor {
  return perDraw(tf.tensor(history).reshape([-1, features, window]), copies);
}

/** The output's noise is added after the jump, which would otherwise take the spread out of the draws. */
function forecast(
  network: Network,
  sizes: Sizes,
  history: tf.Tensor,
  random: Random,
): Record<"raw" | "corrected" | "drawn", tf.Tensor> {
  const { output } = network.vae(history, (group) => reparameterise(group, random));
  const corrected = jump(output.mean, network.energy, sizes.jumpSize);
  const drawn = reparameterise({ ...output, mean: corrected }, random);
  return { raw: output.mean, corrected, drawn };
}

export function d3vaeForecaster(network: Network, sizes: Sizes): Forecaster {
  const [time, breadth] = imageOf(sizes);
  return {
    shape: sizes,
    valuesPerDraw: time * breadth * sizes.width,
    async *draw(data, windows, draws, random): AsyncGenerator<number, Float32Array> {
      const cut = normaliseWindows(data, windows, sizes.window, sizes.horizon, sizes.scaleByHistory);
      const drawn = await read(() => forecast(network, sizes, historyOf(cut, sizes, draws), random).drawn);
      yield 1;
      return toZScores(drawn, cut, sizes);
    },
  };
}

async function traverse(
  network: Network,
  sizes: Sizes,
  cut: NormalisedWindows,
): Promise<Pick<D3vaeProbe, "traversals" | "signal" | "blur">> {
  const { factors } = sizes;
  const { means, spreads } = await readAll(() => {
    const { groups } = network.vae(historyOf(cut, sizes, 1), (group) => group.mean);
    const means = tf.concat(
      groups.map((group) => group.mean),
      3,
    );
    return {
      means,
      spreads: tf.concat(
        groups.map((group) => group.logSpread.exp()),
        3,
      ),
    };
  });
  const all = range(2 * factors);
  const own = (values: Float32Array, factor: number): number[] => gridColumn(values, all.length, factor);
  const signal = all.map((factor) => deviation(own(means, factor)) || 0);
  const traversals: Float32Array[] = [];
  for (const moved of all) {
    const offsets = (group: number): tf.Tensor =>
      tf.tensor(
        SHIFTS.flatMap((shift) =>
          range(factors).map((at) => (group * factors + at === moved ? shift * signal[moved] : 0)),
        ),
        [SHIFTS.length, 1, 1, factors],
      );
    const shifted = (): tf.Tensor =>
      network.vae(historyOf(cut, sizes, SHIFTS.length), (group, index) => group.mean.add(offsets(index))).output.mean;
    traversals.push(await read(shifted));
  }
  return { traversals, signal, blur: all.map((factor) => mean(own(spreads, factor))) };
}

export async function traceD3vae(
  network: Network,
  sizes: Sizes,
  request: TraceRequest,
  random: Random,
): Promise<Trace> {
  const { features, window, horizon, steps, lastBeta, targetRate, factors } = sizes;
  const cut = normaliseWindows(request.data, [tracedWindow(request, sizes)], window, horizon, sizes.scaleByHistory);
  const { raw, corrected, drawn } = await readAll(() =>
    forecast(network, sizes, historyOf(cut, sizes, request.draws), random),
  );
  const { clean: _, ...frames } = forecastFrames(request, sizes, cut, [
    { step: 2, state: raw, clean: raw },
    { step: 1, state: corrected, clean: corrected },
    { step: 0, state: drawn, clean: corrected },
  ]);
  const first = (draws: Float32Array): Float32Array => draws.slice(0, features * horizon);
  const probe: D3vaeProbe = {
    ...{ window, horizon, steps, lastBeta, targetRate, factors },
    raw: first(raw),
    corrected: first(corrected),
    shifts: SHIFTS,
    ...(await traverse(network, sizes, cut)),
  };
  return { ...frames, betas: null, forward: [], probe };
}
