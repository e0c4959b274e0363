/** Anchored diffusion: the Gaussian is solved exactly, and a network learns only how the data depart from it. */

import type { Dataset } from "../../../table/dataset.ts";
import { type Checkpoint, cosineRate, Parameters, read, train, type Weights } from "../../../tensor/index.ts";
import { stage } from "../../common/progress.ts";
import { batchSize } from "../../common/settings/training.ts";
import { fillByWindows } from "../../common/windows/fill.ts";
import type { FitContext, FitEvent, Fitted, Implementation } from "../../contract.ts";
import { fitAnchor } from "../gaussian/anchor.ts";
import { openBlocks } from "../gaussian/fill.ts";
import { drawWindows, traceFlow } from "./flow.ts";
import { ROWS_PER_WINDOW, velocityLoss, WINDOW_ROWS } from "./loss.ts";
import { buildVelocity, REACH } from "./network.ts";
import { buildPool, HISTORY_ROWS } from "./pool.ts";
import type { AnchoredSettings, AnchoredState } from "./types.ts";

const DRAWN_ROWS = 96;
/** A validation batch is this many training batches. */
const VALIDATION_BATCHES = 8;

async function* fitAnchored(
  data: Dataset,
  context: FitContext<AnchoredSettings, AnchoredState>,
): AsyncGenerator<FitEvent<AnchoredState>, AnchoredState> {
  const { settings, random, resume } = context;
  const anchor = resume?.gaussian ?? (yield* stage("Fitting the Gaussian", 0, 0.05, fitAnchor(data)));
  const shape = { kind: data.kind, features: data.features.length, width: settings.width };
  const stateOf = (checkpoint: Checkpoint): AnchoredState => ({ gaussian: anchor, shape, checkpoint });
  const [parameters, trial] = [Parameters.fresh(random.fork("weights")), Parameters.fresh(random.fork("weights"))];
  try {
    const [velocity, tried] = [buildVelocity(parameters, shape), buildVelocity(trial, shape)];
    const untrained = stateOf({ step: 0, weights: await parameters.export(), resume: null });
    if (!settings.network) return untrained;
    if (!resume) yield { type: "snapshot", state: untrained };
    const pooling = buildPool(data, openBlocks(anchor), context, settings.copies, random.fork("pool"));
    const { taught, held } = yield* stage("Anchoring the examples", 0.05, 0.2, pooling);
    if (taught.length === 0) {
      yield {
        type: "note",
        text: "There are too few values to train the network on, so the draws are the Gaussian's.",
      };
      return untrained;
    }
    const batch = batchSize(settings, shape.features * (data.kind === "series" ? WINDOW_ROWS : ROWS_PER_WINDOW));
    const validate = async (weights: Weights): Promise<number | undefined> => {
      if (held.length === 0) return undefined;
      trial.load(weights);
      return (
        await read(() => velocityLoss(tried, shape, held, VALIDATION_BATCHES * batch, random.fork("validation")))
      )[0];
    };
    const checkpoint = yield* train<AnchoredState>({
      parameters,
      steps: settings.trainSteps,
      rate: settings.learningRate,
      schedule: cosineRate(),
      weightDecay: 0.01,
      clip: 1,
      average: 0.99,
      random: random.fork("batches"),
      loss: (stream) => velocityLoss(velocity, shape, taught, batch, stream),
      snapshot: stateOf,
      resume: resume?.checkpoint,
      validate,
      span: [0.2, 1],
    });
    const [before, after] = [await validate(untrained.checkpoint.weights), await validate(checkpoint.weights)];
    if (before === undefined || after === undefined || after < before) return stateOf(checkpoint);
    yield {
      type: "note",
      text: "The network did not beat the Gaussian on held-out rows, so the draws are the Gaussian's.",
    };
    return untrained;
  } finally {
    parameters.dispose();
    trial.dispose();
  }
}

function openAnchored({ gaussian: anchor, shape, checkpoint }: AnchoredState, settings: AnchoredSettings): Fitted {
  const parameters = Parameters.from(checkpoint.weights);
  const flow = { blocks: openBlocks(anchor), velocity: buildVelocity(parameters, shape), steps: settings.drawSteps };
  const series = shape.kind === "series";
  return {
    window: series ? DRAWN_ROWS : 1,
    fill: (request) => {
      const length = request.task === "forecast" ? HISTORY_ROWS + request.horizon : series ? DRAWN_ROWS : 1;
      // All windows share one draw of the anchor's noise, so they are one job.
      const layout = { length, margin: series ? REACH : 0, windowsPerJob: request.data.rows };
      return fillByWindows(request, layout, (windows, random) =>
        drawWindows(flow, request, request.data, windows, length, request.draws, random),
      );
    },
    trace: (request, random) => traceFlow(flow, request, random),
    dispose: () => parameters.dispose(),
  };
}

export const implementation: Implementation<AnchoredSettings, AnchoredState> = { fit: fitAnchored, open: openAnchored };
