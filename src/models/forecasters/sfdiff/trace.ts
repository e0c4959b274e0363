import * as tf from "@tensorflow/tfjs";
import { alphaBars } from "../../../diffusion/schedule.ts";
import { drawReversal, recordReversal } from "../../../diffusion/tensor-space.ts";
import type { Random } from "../../../numeric/random.ts";
import { readAll } from "../../../tensor/index.ts";
import { resultOf } from "../../apply.ts";
import type { Frame, Trace, TraceRequest } from "../../contract.ts";
import { forecastFrames, horizonTrace, tracedWindow } from "../common/trace.ts";
import { normaliseWindows } from "../common/windows.ts";
import type { ScoreNetwork } from "./network.ts";
import type { SfdiffProbe } from "./probe.ts";
import { gridBetas } from "./process.ts";
import { condition } from "./reversal.ts";

/** The paper's test: noise of variance 1 on an eighth of the history. */
const SPIKE_EVERY = 8;
const SPIKED_DRAWS = 3;

async function branchesAlong(
  network: ScoreNetwork,
  history: Float32Array,
  frames: Frame[],
  bars: number[],
): Promise<SfdiffProbe["branches"]> {
  const { reversal, branches, dispose } = condition(network, history, 1);
  const size = tf.util.sizeFromShape(reversal.shape);
  const found: SfdiffProbe["branches"] = [];
  try {
    for (const { step, state } of frames) {
      found.push({
        step,
        ...(await readAll(() => branches(tf.tensor(state.slice(0, size), reversal.shape), bars[step]))),
      });
    }
    return found;
  } finally {
    dispose();
  }
}

/** Another schedule is run as another grid of times. */
export async function traceSfdiff(network: ScoreNetwork, request: TraceRequest, random: Random): Promise<Trace> {
  const { shape, settings, lead } = network;
  const { window, horizon } = shape;
  const { data, draws, betas = gridBetas(settings.sampleSteps) } = request;
  const windows = normaliseWindows(data, [tracedWindow(request, shape)], window, horizon, settings.perWindow);
  const { history } = windows;
  const plain = condition(network, history, draws);
  const frames = await recordReversal({ ...plain.reversal, betas }, random.fork("draws")).finally(plain.dispose);

  const spikes = random.fork("spikes");
  const spiky = history.map(
    (value, cell) => value + ((window - (cell % window)) % SPIKE_EVERY === 2 ? spikes.normal() : 0),
  );
  const spiked = condition(network, spiky, Math.min(draws, SPIKED_DRAWS));
  const redrawn = await resultOf(drawReversal({ ...spiked.reversal, betas }, random.fork("draws"))).finally(
    spiked.dispose,
  );
  const probe: SfdiffProbe = {
    names: data.features.map(({ name }) => name),
    window,
    horizon,
    lead,
    guidance: settings.guidance,
    plain: { history, drawn: frames[frames.length - 1].state },
    spiked: { history: spiky, drawn: redrawn },
    branches: await branchesAlong(network, history, frames.slice(0, -1), alphaBars(betas)),
  };
  return {
    ...horizonTrace(forecastFrames(request, shape, windows, frames, lead), betas, random.fork("forward")),
    probe,
  };
}
