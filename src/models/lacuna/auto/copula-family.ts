/** Copula diffusion as a candidate for forecasting and generating. */
import type { Random } from "../../../numeric/random.ts";
import { clamp } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Draws } from "../../../table/draws.ts";
import { mapEvents } from "../../apply.ts";
import { within } from "../../common/progress.ts";
import { OpenCopula } from "../copula/decoder.ts";
import { drawDecoded, ownDecoding } from "../copula/draw.ts";
import { anchoring, fitCopula } from "../copula/fit.ts";
import { copula } from "../copula/index.ts";
import type { CopulaSettings, CopulaState } from "../copula/types.ts";
import type { Family, FamilyRequest } from "./family.ts";

/** A file of this many cells has as much to teach as `quick` can learn. A larger one earns more, up to a point. */
const SIZE = { cells: 100_000, most: 2.5 };

/** The copula's own `quick`, in proportion to the effort. */
export function copulaSettings(effort: number, data: Dataset): CopulaSettings {
  const { quick } = copula.presets;
  const share = effort * (data.kind === "series" ? clamp(data.values.length / SIZE.cells, 1, SIZE.most) : 1);
  return {
    ...quick,
    examples: Math.ceil(share * quick.examples),
    trainSteps: Math.ceil(share * quick.trainSteps),
    width: effort < 0.5 ? quick.width / 2 : quick.width,
  };
}

async function* draw(state: CopulaState, request: FamilyRequest, random: Random): AsyncGenerator<number, Draws[]> {
  return [yield* drawDecoded(ownDecoding(new OpenCopula(state)), request, random)];
}

/** Untrained, it is the Gaussian. */
function gaussianFamily(id: string, title: string, warping: boolean): Family<CopulaState> {
  return {
    id,
    candidates: [title],
    fit: ({ data, task }) => within(0, 1, anchoring.run({ data, task, warping })),
    draw,
  };
}

export const plainGaussian = gaussianFamily("anchor", "Gaussian", false);
export const warpedGaussian = gaussianFamily("log-anchor", "Gaussian (log scale)", true);

export const copulaFamily: Family<CopulaState> = {
  id: "copula",
  candidates: ["Copula diffusion"],
  sociable: true,
  fit: ({ data, task, horizon, effort }, random, company) =>
    mapEvents(
      fitCopula(data, { task, horizon, settings: copulaSettings(effort, data), random, crew: company?.crew }),
      (event) => {
        if (event.type === "loss") company?.news.push(event);
        return event.type === "progress" ? event.done : undefined;
      },
    ),
  draw,
};
