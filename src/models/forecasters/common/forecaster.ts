/** A model that forecasts one window at a time, and how it answers a request. */

import { drawInPasses, examplesPerPass } from "../../../diffusion/passes.ts";
import { LacunaError } from "../../../errors.ts";
import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Window } from "../../../table/windows.ts";
import { fillByWindows } from "../../common/windows/fill.ts";
import type { Filling, FillRequest, Fitted, Goal } from "../../contract.ts";
import { type ForecastShape, timeFirst } from "./windows.ts";

export interface Forecaster {
  shape: ForecastShape;
  /** The size of the network's widest activation for one draw of one window. */
  valuesPerDraw: number;
  /** Yields the share done, and returns z-scores as [windows, draws, features, horizon]. */
  draw(data: Dataset, windows: Window[], draws: number, random: Random): AsyncGenerator<number, Float32Array>;
}

function fillForecast({ shape, valuesPerDraw, draw }: Forecaster, request: FillRequest): Filling {
  const { features, window, horizon } = shape;
  const { data, draws } = request;
  const length = window + request.horizon;
  const layout = { length, margin: 0, windowsPerJob: examplesPerPass(valuesPerDraw, draws) };
  return fillByWindows(request, layout, async function* (windows, random) {
    const drawn = yield* drawInPasses(valuesPerDraw, draws, (count) => draw(data, windows, count, random));
    const rows = new Float32Array(windows.length * draws * length * features);
    for (let block = 0; block < windows.length * draws; block++) {
      const ahead = timeFirst(drawn, features, horizon, block).subarray(0, request.horizon * features);
      rows.set(ahead, (block * length + window) * features);
    }
    return rows;
  });
}

/** It forecasts its own horizon or a shorter one. */
export function fittedForecaster(
  title: string,
  forecaster: Forecaster,
  { trace, dispose }: Required<Pick<Fitted, "trace" | "dispose">>,
): Fitted {
  const { window, horizon } = forecaster.shape;
  const withinReach = <Request extends Goal>(request: Request): Request => {
    if (request.horizon <= horizon) return request;
    throw new LacunaError(
      `This ${title} model forecasts ${horizon} rows; fit it again to forecast ${request.horizon}.`,
    );
  };
  return {
    window,
    fill: (request) => fillForecast(forecaster, withinReach(request)),
    trace: async (request, random) => trace(withinReach(request), random),
    dispose,
  };
}

/** `forecast` gives z-scores as [windows, features, horizon], and every draw repeats them. */
export function pointForecaster(
  shape: ForecastShape,
  valuesPerDraw: number,
  forecast: (data: Dataset, windows: Window[]) => Promise<Float32Array>,
): Forecaster {
  const size = shape.features * shape.horizon;
  return {
    shape,
    valuesPerDraw,
    async *draw(data, windows, draws): AsyncGenerator<number, Float32Array> {
      const points = await forecast(data, windows);
      yield 1;
      return new Float32Array(points.length * draws).map(
        (_, at) => points[Math.floor(at / size / draws) * size + (at % size)],
      );
    },
  };
}
