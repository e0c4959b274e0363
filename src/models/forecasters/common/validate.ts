import { crpsOfSorted } from "../../../numeric/crps.ts";
import type { Random } from "../../../numeric/random.ts";
import { mean, range, sorted } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Window } from "../../../table/windows.ts";
import { resultOf } from "../../apply.ts";
import type { Forecaster } from "./forecaster.ts";

const DRAWS = 3;
/** Values of the widest activation in one pass. A large network takes the windows a few at a time. */
const PASS_VALUES = 2 ** 20;

/** The fair CRPS of forecasts for the windows, in z-scores. */
export async function forecastScore(
  { shape, valuesPerDraw, draw }: Forecaster,
  data: Dataset,
  windows: Window[],
  random: Random,
): Promise<number> {
  const { features, window, horizon } = shape;
  const size = features * horizon;
  const perPass = Math.max(1, Math.floor(PASS_VALUES / (valuesPerDraw * DRAWS)));
  const drawn = new Float32Array(windows.length * DRAWS * size);
  for (let first = 0; first < windows.length; first += perPass) {
    drawn.set(await resultOf(draw(data, windows.slice(first, first + perPass), DRAWS, random)), first * DRAWS * size);
  }
  const scores = Float64Array.from({ length: windows.length * size }, (_, at) => {
    const [index, cell] = [Math.floor(at / size), at % size];
    const truth =
      data.values[(windows[index].start + window + (cell % horizon)) * features + Math.floor(cell / horizon)];
    return crpsOfSorted(sorted(range(DRAWS).map((draw) => drawn[(index * DRAWS + draw) * size + cell])), truth);
  });
  return mean(scores);
}
