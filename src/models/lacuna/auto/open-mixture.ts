/** A fitted mixture at work. Its pictures are those of a copula diffusion whose shapes are the mixture's own draws. */
import type { Random } from "../../../numeric/random.ts";
import { quantileOfSorted, range, sorted } from "../../../numeric/summary.ts";
import { gapsOf } from "../../../table/dataset.ts";
import { completed, type Draws } from "../../../table/draws.ts";
import { resultOf } from "../../apply.ts";
import type { FillRequest, Trace, TraceRequest } from "../../contract.ts";
import { inPieces } from "../common/pieces.ts";
import { OpenCopula } from "../copula/decoder.ts";
import { type Decoding, ownDecoding } from "../copula/draw.ts";
import { type openDecoding, SHOWN_ROWS } from "../copula/implementation.ts";
import { layoutOf } from "../copula/layout.ts";
import { LEVELS, shapeAt } from "../copula/quantiles.ts";
import { traceDecoded } from "../copula/trace.ts";
import type { CopulaState, Shapes } from "../copula/types.ts";
import { plainGaussian } from "./copula-family.ts";
import { drawMembers } from "./ensemble.ts";
import { applySpread } from "./lattice.ts";
import { mix } from "./mixture.ts";
import type { AnchorState } from "./released/anchored-forests.ts";
import type { MixedState } from "./types.ts";

/** Draws from which a picture takes each gap's shape. */
const SHAPING_DRAWS = 24;

async function* drawMixture(state: MixedState, request: FillRequest, random: Random): AsyncGenerator<number, Draws> {
  const weights = state.choice.columns.map((column) => column.weights);
  const candidates = yield* drawMembers(state.members, request, weights, random);
  const mixed = mix(request.data, candidates, weights, random.fork("mix"), state);
  return state.spread ? applySpread(state.spread, request.data, mixed) : mixed;
}

function gaussianOf({ members: [{ family, state }] }: MixedState): CopulaState {
  if (family === plainGaussian.id) return state as CopulaState;
  const { gaussian, teacher } = state as AnchorState;
  return { warps: [], gaussian, indicators: [], layout: layoutOf(teacher, "generate"), reference: null, decoder: null };
}

async function traceMixture(state: MixedState, request: TraceRequest, random: Random): Promise<Trace> {
  const { data, horizon } = request;
  const gaussian = ownDecoding(new OpenCopula(gaussianOf(state)));
  // The forests of Lacuna 0.1 would have to be grown again for every picture.
  const cells =
    request.task === "impute"
      ? new Int32Array()
      : gapsOf(data).filter((cell) => horizon === 0 || cell >= data.values.length - horizon * data.features.length);
  const draws =
    cells.length > 0 &&
    (await resultOf(drawMixture(state, { ...request, cells, draws: SHAPING_DRAWS }, random.fork("shapes"))));
  const fresh = draws ? range(SHAPING_DRAWS).map((draw) => completed(data, draws, draw)) : [];
  const ends = [...(request.ends ?? []), ...fresh];
  const decoding: Decoding = {
    ...gaussian,
    async *ask(): ReturnType<Decoding["ask"]> {
      const { asked, shapesAt } = yield* gaussian.ask(data, horizon);
      const drawnShapes = (some: Int32Array): Shapes => {
        const shapes = shapesAt(some);
        some.forEach((cell, at) => {
          const values = sorted(ends.map((table) => table[cell]));
          if (values.length < 2 || data.features[cell % data.features.length].categories) return;
          shapeAt(shapes, at).set(LEVELS.map((level) => quantileOfSorted(values, level)));
        });
        return shapes;
      };
      return { asked, shapesAt: drawnShapes };
    },
  };
  const trace = await traceDecoded(decoding, { ...request, ends }, random);
  return { ...trace, ended: Math.min(request.ends?.length ?? 0, request.draws) };
}

export function openMixture(state: MixedState): ReturnType<typeof openDecoding> {
  const draw = (request: FillRequest, random: Random): AsyncGenerator<number, Draws> =>
    drawMixture(state, request, random);
  const isReleased = state.members[0].family !== plainGaussian.id;
  return {
    window: gaussianOf(state).layout.kind === "table" ? 1 : Math.max(SHOWN_ROWS, state.history),
    // The forests of Lacuna 0.1 are grown while drawing and serve every row, so one job does it all.
    fill: (request) =>
      isReleased ? { jobs: 1, run: (_job, random) => draw(request, random) } : inPieces(request, draw),
    trace: (request, random) => traceMixture(state, request, random),
  };
}
