import type * as tf from "@tensorflow/tfjs";
import { drawReversal, type Reversal, recordReversal } from "../../../diffusion/tensor-space.ts";
import type { Random } from "../../../numeric/random.ts";
import { readAll } from "../../../tensor/index.ts";
import { resultOf } from "../../apply.ts";
import type { Trace, TraceRequest } from "../../contract.ts";
import { drawsFirst } from "../common/series.ts";
import { forecastFrames, horizonTrace, tracedWindow } from "../common/trace.ts";
import { normaliseWindows } from "../common/windows.ts";
import type { MiddirNetwork } from "./network.ts";
import type { MiddirProbe, RetrievedCase } from "./probe.ts";
import { type CaseIndex, type Match, referenceOf, type StoredCase } from "./retrieval.ts";
import { guidedReversal } from "./reversal.ts";

const REPLAYED = [0, 0.02, 0.05];
const SHOWN_CASES = 20;

export async function traceMiddir(
  network: MiddirNetwork,
  index: CaseIndex,
  request: TraceRequest,
  random: Random,
): Promise<Trace> {
  const { shape, settings } = network;
  const { features, window, horizon } = shape;
  const { data, draws, betas = network.betas } = request;
  const places = [tracedWindow(request, shape)];
  const windows = normaliseWindows(data, places, window, horizon);
  const { keys, attention = null } = await readAll(() => {
    const seen: Record<string, tf.Tensor> = {};
    seen.keys = network.encode(windows.history, (weights) => Object.assign(seen, { attention: weights }));
    return seen;
  });
  const matches = await index.retrieve(data, places, keys);
  const references = matches.map(referenceOf);
  const reversalAt = (guidance: number): Reversal =>
    guidedReversal(network, { keys, references, guidance }, draws, betas);

  const steps = await recordReversal(reversalAt(settings.guidance), random.fork("draws"));
  const replays = [{ guidance: settings.guidance, drawn: steps[steps.length - 1].state }];
  for (const guidance of REPLAYED.filter((other) => other !== settings.guidance)) {
    replays.push({ guidance, drawn: await resultOf(drawReversal(reversalAt(guidance), random.fork("draws"))) });
  }
  const described = ({ start, column, similarity, future }: Match<StoredCase>): RetrievedCase => ({
    column,
    row: start + window,
    stamp: index.memory.stamps?.[start + window] ?? null,
    similarity,
    history: index.windowsAt([start]).history.slice(column * window, (column + 1) * window),
    future: future.slice(),
  });
  const probe: MiddirProbe = {
    names: data.features.map(({ name }) => name),
    window,
    horizon,
    history: windows.history,
    attention,
    cases: matches.map((own) => own.slice(0, SHOWN_CASES).map(described)),
    references,
    guidance: settings.guidance,
    replays: replays.sort((a, b) => a.guidance - b.guidance),
  };
  const byDraw = (values: Float32Array): Float32Array => drawsFirst(values, features, draws, horizon);
  const frames = steps.map(({ step, state, clean }) => ({ step, state: byDraw(state), clean: byDraw(clean) }));
  return { ...horizonTrace(forecastFrames(request, shape, windows, frames), betas, random.fork("forward")), probe };
}
