/** An anchored network at work. The anchor is one more job, and the two answers are blended when all are in. */
import type { Random } from "../../numeric/random.ts";
import { type Anchor, type Blend, blended, residualsOf } from "../../prepare/anchor.ts";
import { gapsOf } from "../../table/dataset.ts";
import { type Draws, positionOf } from "../../table/draws.ts";
import { resultOf } from "../apply.ts";
import type { Filling, FillRequest, Fitted, Trace, TraceRequest } from "../contract.ts";
import { openAhead } from "./ahead.ts";
import type { OpenBase } from "./course.ts";
import { openGaps } from "./gaps.ts";
import { horizonCellsOf } from "./simple-forecasts.ts";
import type { AnchorState } from "./types.ts";

/** Its `values` are the anchor's noise. */
type AnchorDraws = Draws & Anchor;

const NETWORK_ALONE: Blend = { network: 1, anchor: 0 };

function fillAnchored(network: Fitted, base: OpenBase, residual: boolean, blend: Blend, request: FillRequest): Filling {
  const { data, cells, horizon, draws: count } = request;
  const own = network.fill({ ...request, data: residualsOf(data, base.view(data, horizon)) });
  // A network that has no say may still judge which gaps stay empty.
  const jobs = blend.network > 0 || !residual ? own.jobs : 0;
  return {
    jobs: jobs + 1,
    async *run(job, random): AsyncGenerator<number, Draws | AnchorDraws> {
      // The anchor goes first, so that its noise is the same with the network and without.
      if (job > 0) return yield* own.run(job - 1, random);
      const { noise, ...anchor } = yield* base.footing(request, random.fork("anchor"));
      return { cells, count, values: noise, ...anchor };
    },
    join(parts): Draws[] {
      const { mean, spread, values: noise } = parts[0] as AnchorDraws;
      const drawn = new Float64Array(noise.length);
      for (const part of parts.slice(1)) {
        part.cells.forEach((cell, index) => {
          const at = positionOf(cells, cell);
          for (let draw = 0; at >= 0 && draw < count; draw++) {
            const value = part.values[index * part.count + draw];
            drawn[at * count + draw] = residual ? value : (value - mean[at]) / spread[at];
          }
        });
      }
      const values = noise.map((error, place) => {
        const at = Math.floor(place / count);
        return mean[at] + spread[at] * blended(blend, drawn[place], error);
      });
      const kept = parts.some(({ keptEmpty }) => keptEmpty) && parts.flatMap(({ keptEmpty }) => [...(keptEmpty ?? [])]);
      return [{ cells, count, values, ...(kept && { keptEmpty: Int32Array.from(kept) }) }];
    },
  };
}

/** The pictures show the network's own diffusion of the residual, before any blend. */
async function traceAnchored(
  trace: Required<Fitted>["trace"],
  base: OpenBase,
  request: TraceRequest,
  random: Random,
): Promise<Trace> {
  const { data, task, horizon, around = { data, lead: 0 } } = request;
  const anchor = base.view(data, horizon);
  const seen = residualsOf(data, anchor);
  const first = around.lead * data.features.length;
  const asked = task === "forecast" ? horizonCellsOf(around.data, horizon) : gapsOf(around.data);
  const cells = asked.filter((cell) => cell >= first && cell < first + data.values.length);
  const footing = await resultOf(
    base.footing({ task, horizon, data: around.data, cells, draws: 1 }, random.fork("anchor")),
  );
  cells.forEach((cell, at) => {
    anchor.mean[cell - first] = footing.mean[at];
    anchor.spread[cell - first] = footing.spread[at];
  });
  return { ...(await trace({ ...request, data: seen }, random)), anchor };
}

/** With `alone`, the network is left out of the draws. */
export async function openAnchored(network: Fitted, anchor: AnchorState, alone: boolean): Promise<Fitted> {
  const base = anchor.base.model === "gaussian" ? openGaps(anchor.base) : await openAhead(anchor.base);
  const blend = alone ? anchor.alone : (anchor.blend ?? NETWORK_ALONE);
  const { trace } = network;
  return {
    ...network,
    fill: (request) => fillAnchored(network, base, anchor.residual || alone, blend, request),
    trace: trace && anchor.residual ? (request, random) => traceAnchored(trace, base, request, random) : trace,
  };
}
