/** A fitted blend, as the decoder of one copula diffusion. */
import { positionsByColumn } from "../../../../numeric/grids.ts";
import { within } from "../../../common/progress.ts";
import { type Asked, OpenCopula, unwarpShapes } from "../../copula/decoder.ts";
import type { Decoding } from "../../copula/draw.ts";
import { clearHole } from "../../copula/holes.ts";
import { categorySizes } from "../../copula/layout.ts";
import { blankShapes, shapeAt } from "../../copula/quantiles.ts";
import type { Gaps, Shapes } from "../../copula/types.ts";
import { averaged } from "./average.ts";
import { CANDIDATES, isForest } from "./candidates.ts";
import { forestShapes } from "./forests.ts";
import { tieByKindred } from "./ties.ts";
import type { Blend } from "./types.ts";

function shapesOf(
  { columns }: Blend,
  copulas: (OpenCopula | null)[],
  asked: (Asked | null)[],
  cells: Int32Array,
): Shapes {
  const sizes = categorySizes((copulas[0] as OpenCopula).state.layout);
  const described = asked.map((own) => own?.gapsAt(cells));
  const shapes = blankShapes(cells.length, Math.max(...sizes));
  positionsByColumn(cells, columns.length).forEach((rows, feature) => {
    if (rows.length === 0) return;
    const { weights, forests } = columns[feature];
    const candidates = CANDIDATES.map((candidate, at) => {
      const [copula, gaps, forest] = [copulas[candidate.scale], described[candidate.scale], forests[at]];
      if (!copula || !gaps || (isForest(candidate) ? !forest : weights[at] === 0)) return null;
      const own = forest
        ? forestShapes(forest, candidate, gaps, rows, sizes[feature])
        : copula[candidate.learner === "anchor" ? "anchorShapes" : "decodedShapes"](gaps, rows);
      return unwarpShapes(own, copula.state, () => feature);
    });
    const blended = averaged(candidates, columns[feature], sizes[feature] > 0);
    for (const [at, row] of rows.entries()) {
      shapeAt(shapes, row).set(shapeAt(blended, at));
      if (sizes[feature] === 0 && weights[0] < 1) clearHole(shapeAt(shapes, row), described[0] as Gaps, row);
    }
  });
  return shapes;
}

export function blendDecoding(blend: Blend): Decoding {
  const copulas = blend.scales.map((state) => state && new OpenCopula(state));
  return {
    leader: copulas[blend.leader] as OpenCopula,
    retie: (asked, request, standings, random) =>
      tieByKindred(blend, copulas[blend.leader] as OpenCopula, asked, request, standings, random),
    async *ask(data, horizon): ReturnType<Decoding["ask"]> {
      const asked: (Asked | null)[] = [];
      for (const [at, copula] of copulas.entries())
        asked.push(
          copula && (yield* within(at / copulas.length, (at + 1) / copulas.length, copula.ask(data, horizon))),
        );
      return { asked: asked[blend.leader] as Asked, shapesAt: (cells) => shapesOf(blend, copulas, asked, cells) };
    },
  };
}
