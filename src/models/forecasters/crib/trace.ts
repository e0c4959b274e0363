import type * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { type Dataset, datasetOf } from "../../../table/dataset.ts";
import { interpolated } from "../../../table/interpolate.ts";
import type { WindowBatch } from "../../../table/windows.ts";
import { readAll } from "../../../tensor/index.ts";
import { visibleScale } from "../../common/windows/scale.ts";
import type { Trace, TraceRequest } from "../../contract.ts";
import { forecastFrames, tracedWindow } from "../common/trace.ts";
import { normaliseWindows } from "../common/windows.ts";
import type { Network, Sizes } from "./network.ts";
import type { CribProbe } from "./probe.ts";
import { damaged, historiesOf } from "./views.ts";

const DAMAGES = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8];

function filled({ values, observed }: WindowBatch, names: string[]): WindowBatch {
  const gappy: Dataset = datasetOf(
    "series",
    names,
    Array.from(values, (value, cell) => (observed[cell] ? value : Number.NaN)),
  );
  return { values: Float32Array.from(interpolated(gappy)), observed: observed.map(() => 1) };
}

export async function traceCrib(network: Network, sizes: Sizes, request: TraceRequest, random: Random): Promise<Trace> {
  const { window, horizon, patch, acrossColumns } = sizes;
  const names = request.data.features.map(({ name }) => name);
  const windows = [tracedWindow(request, sizes)];
  const history = historiesOf(request.data, windows, sizes);
  const look = (view: WindowBatch): Promise<Record<"forecast" | "means", Float32Array>> =>
    readAll(() => {
      const encoded = network.encode(view);
      return { forecast: network.predict(encoded.mean, encoded), means: encoded.mean };
    });
  const { attention } = await readAll(() => {
    const layers: tf.Tensor[] = [];
    network.encode(history, { watch: (weights) => void layers.push(weights.mean(1)) });
    return { attention: layers[layers.length - 1] };
  });
  const probe: CribProbe = { names, window, horizon, patch, acrossColumns, attention, views: [], afterFilling: [] };
  for (const damage of DAMAGES) {
    const view = damaged(history, damage, damage && sizes.jitter, random.fork("damage"));
    probe.views.push({ damage, observed: view.observed, ...(await look(view)) });
    probe.afterFilling.push((await look(filled(view, names))).forecast);
  }
  const { forecast } = probe.views[0];
  const zScores = normaliseWindows(request.data, windows, window, horizon, false);
  const { offset } = visibleScale(history, window, sizes.features, { floor: 0, countGaps: !sizes.scaleByObserved });
  const level = forecast.map((_, at) => offset[Math.floor(at / horizon)]);
  const { reverse, firstNoisedRow } = forecastFrames(request, sizes, zScores, [
    { step: 1, state: level, clean: level },
    { step: 0, state: forecast, clean: forecast },
  ]);
  return { betas: null, forward: [], reverse, firstNoisedRow, probe };
}
