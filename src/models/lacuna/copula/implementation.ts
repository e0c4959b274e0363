/** Copula diffusion: the Gaussian draws all gaps jointly, and a network gives each gap its own distribution. */
import type { Fitted, Implementation } from "../../contract.ts";
import { inPieces } from "../common/pieces.ts";
import { OpenCopula } from "./decoder.ts";
import { type Decoding, drawDecoded, ownDecoding } from "./draw.ts";
import { COPULA_CHORES, fitCopula } from "./fit.ts";
import { reachOf } from "./outlook.ts";
import { traceDecoded } from "./trace.ts";
import type { CopulaSettings, CopulaState } from "./types.ts";

export const SHOWN_ROWS = 96;

export function openDecoding(decoding: Decoding): Required<Pick<Fitted, "window" | "fill" | "trace">> {
  const { layout } = decoding.leader.state;
  return {
    window: layout.kind === "table" ? 1 : layout.task === "forecast" ? reachOf(layout) : SHOWN_ROWS,
    fill: (request) => inPieces(request, (piece, random) => drawDecoded(decoding, piece, random)),
    trace: (request, random) => traceDecoded(decoding, request, random),
  };
}

export const implementation: Implementation<CopulaSettings, CopulaState> = {
  fit: fitCopula,
  open: (state) => openDecoding(ownDecoding(new OpenCopula(state))),
  chores: COPULA_CHORES,
};
