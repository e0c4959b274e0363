import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Classification } from "../../../table/labels.ts";
import { reparameterise } from "../../../tensor/gaussians.ts";
import { activate, Parameters, readAll } from "../../../tensor/index.ts";
import { doublings, normalisedWeights } from "../../common/importance/weights.ts";
import { withKnown } from "../../common/known.ts";
import { rowsOf } from "../../common/rows/batches.ts";
import { iterationTrace } from "../../common/rows/trace.ts";
import { fillByWindows } from "../../common/windows/fill.ts";
import type { Filling, FillRequest, Fitted, Implementation, Trace, TraceRequest } from "../../contract.ts";
import { batchOf, decayed, gapLogitsOf, propose } from "./bound.ts";
import { remember } from "./decay.ts";
import { fit } from "./fit.ts";
import { createNetwork } from "./network.ts";
import { classifyGroups, completionsOf, drawFills, type Predictor, votesOf, windowsPerPass } from "./predict.ts";
import type { SupnotMiwaeProbe } from "./probe.ts";
import type { SupnotMiwaeSettings, SupnotMiwaeState } from "./types.ts";

const MOST_TRACED = 32;

function fill(predictor: Predictor, request: FillRequest): Filling {
  const { network, window, settings } = predictor;
  const layout = { length: window, margin: Math.floor(window / 8), windowsPerJob: windowsPerPass(predictor) };
  return fillByWindows(request, layout, async function* (windows, random): AsyncGenerator<number, Float32Array> {
    const batch = batchOf(request.data, windows, window);
    const completions = await readAll(() =>
      completionsOf(network, propose(network, batch, settings.width, settings.proposals, random)),
    );
    yield 1;
    return drawFills(batch, completions, settings.proposals, request.draws, random);
  });
}

async function trace(own: Predictor, { data, draws }: TraceRequest, random: Random): Promise<Trace> {
  const { network, window, features, classes } = own;
  const candidates = Math.min(own.settings.proposals, MOST_TRACED);
  const predictor = { ...own, settings: { ...own.settings, proposals: candidates } };
  const batch = batchOf(data, [{ start: 0, group: data.groups[0] }], window);
  const parts = await readAll(() => {
    const proposal = propose(network, batch, own.settings.width, candidates, random);
    const generated = reparameterise(proposal.cells, random.fork(0));
    return {
      ...completionsOf(network, proposal),
      generated,
      filled: decayed(network.decay, remember(batch, candidates, 0, random), generated),
      chances: activate(gapLogitsOf(network, proposal, generated), "sigmoid"),
      votes: network.classify ? votesOf(predictor, batch, proposal, random) : tf.ones([candidates]),
    };
  });
  const size = data.rows * features;
  const states = doublings(candidates).map((pool) => {
    const fills = drawFills(batch, parts, pool, draws, random.fork("draws"));
    const shown = range(draws * size).map((at) => fills[Math.floor(at / size) * window * features + (at % size)]);
    return withKnown(rowsOf(data), Float32Array.from(shown));
  });
  const { generated, filled, votes, rate, offset } = parts;
  const probe: SupnotMiwaeProbe = {
    names: data.features.map(({ name }) => name),
    classes,
    rows: window,
    times: batch.times,
    generated,
    filled,
    observedChance: own.settings.mnar ? parts.chances.slice(0, size) : null,
    weights: normalisedWeights(parts.logWeights),
    votes,
    rate,
    offset,
  };
  return { ...iterationTrace(states), probe };
}

function open(state: SupnotMiwaeState, settings: SupnotMiwaeSettings): Fitted {
  const store = Parameters.from(state.checkpoint.weights);
  const predictor = { ...state, settings, network: createNetwork(store, state, settings) };
  const { classes, window } = state;
  const classify: Fitted["classify"] = async function* (data, random): AsyncGenerator<number, Classification> {
    const names = new Set(state.learned);
    const probabilities = yield* classifyGroups(predictor, data, data.groups, random);
    return { classes, probabilities, learned: data.groups.map(({ name }) => names.has(name)) };
  };
  return {
    window,
    fill: (request) => fill(predictor, request),
    trace: (request, random) => trace(predictor, request, random),
    ...(classes.length > 0 && { classify }),
    dispose: () => store.dispose(),
  };
}

export const implementation: Implementation<SupnotMiwaeSettings, SupnotMiwaeState> = { fit, open };
