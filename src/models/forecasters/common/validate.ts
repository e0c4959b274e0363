import { crpsOfSorted } from "../../../numeric/crps.ts";
import type { Random } from "../../../numeric/random.ts";
import { mean, range, sorted } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Window } from "../../../table/windows.ts";
import { resultOf } from "../../apply.ts";
import type { Forecaster } from "./forecaster.ts";

const DRAWS = 3;

/** The fair CRPS of forecasts for the windows, in z-scores. */
export async function forecastScore(
  { shape, draw }: Forecaster,
  data: Dataset,
  windows: Window[],
  random: Random,
): Promise<number> {
  const { features, window, horizon } = shape;
  const drawn = await resultOf(draw(data, windows, DRAWS, random));
  const size = features * horizon;
  const scores = Float64Array.from({ length: windows.length * size }, (_, at) => {
    const [index, cell] = [Math.floor(at / size), at % size];
    const truth =
      data.values[(windows[index].start + window + (cell % horizon)) * features + Math.floor(cell / horizon)];
    return crpsOfSorted(sorted(range(DRAWS).map((draw) => drawn[(index * DRAWS + draw) * size + cell])), truth);
  });
  return mean(scores);
}
