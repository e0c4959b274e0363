/** Copula diffusion: the Gaussian draws all gaps jointly, and a network gives each gap its own distribution. */
import type { Fitted, Implementation } from "../../contract.ts";
import { OpenDecoder } from "./decoder.ts";
import { drawCopula } from "./draw.ts";
import { fitCopula } from "./fit.ts";
import { openAnchor } from "./layout.ts";
import { REACH } from "./neighbourhood.ts";
import { traceCopula } from "./trace.ts";
import type { CopulaSettings, CopulaState } from "./types.ts";

const SHOWN_ROWS = 96;

function openCopula(state: CopulaState): Fitted {
  const open = { state, anchor: openAnchor(state), decoder: new OpenDecoder(state) };
  const { kind, forecasts } = state.layout;
  return {
    window: kind === "table" ? 1 : forecasts ? REACH : SHOWN_ROWS,
    // The anchor is solved once for all gaps, so one job does it all.
    fill: (request) => ({ jobs: 1, run: (_job, random) => drawCopula(open, request, random) }),
    trace: (request, random) => traceCopula(open, request, random),
    dispose: () => open.decoder.dispose(),
  };
}

export const implementation: Implementation<CopulaSettings, CopulaState> = { fit: fitCopula, open: openCopula };
