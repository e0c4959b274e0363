/** `auto`: a Gaussian first, then the mixture of candidates that does best on held-out cells. */
import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Draws } from "../../../table/draws.ts";
import { stage } from "../../common/progress.ts";
import type { FillRequest, FitContext, FitEvent, Fitted, Implementation } from "../../contract.ts";
import { type AnchorState, plainGaussian } from "./anchored-forests.ts";
import { chooseBlindly, chooseByHoldout, chooseGenerator, explain } from "./choose.ts";
import { drawMembers, familiesFor, fitMembers } from "./ensemble.ts";
import { historyFor } from "./forecasters.ts";
import { holdOutFuture, holdOutGaps } from "./holdout.ts";
import { applySpread } from "./lattice.ts";
import { mix, wantedInRows } from "./mixture.ts";
import { traceAnchor } from "./trace.ts";
import type { AutoSettings, AutoState, Decision, Member } from "./types.ts";

const SHOWN_ROWS = 96;

type Event = FitEvent<AutoState>;

function weightsOf({ choice }: Decision): number[][] {
  return choice.columns.map(({ weights }) => weights);
}

async function* fitAuto(
  data: Dataset,
  { task, horizon, settings, random }: FitContext<AutoSettings, AutoState>,
): AsyncGenerator<Event, AutoState> {
  const lesson = { data, task, horizon, effort: settings.effort, proper: task === "impute" };
  const families = settings.mixture ? familiesFor(lesson) : [plainGaussian];
  const history = task === "forecast" ? historyFor(data, horizon) : 0;
  const first = yield* stage("Fitting the Gaussian", 0, 0.08, fitMembers(families.slice(0, 1), lesson, null, random));
  const early = [{ family: plainGaussian.id, state: first[0].state }];
  yield { type: "snapshot", state: { ...chooseBlindly(data, [plainGaussian]), members: early, history } };

  let decision: Decision;
  let members: Member[];
  if (task === "generate") {
    members = yield* stage("Fitting the candidates", 0.08, 0.5, fitMembers(families, lesson, null, random, first));
    decision = yield* stage(
      "Testing the candidates",
      0.5,
      1,
      chooseGenerator(families, members, lesson, random.fork("trial")),
    );
  } else {
    const holdout =
      task === "forecast" ? holdOutFuture(data, horizon) : holdOutGaps(data, settings.effort, random.fork("holdout"));
    decision = holdout
      ? yield* stage(
          "Testing the candidates",
          0.08,
          0.85,
          chooseByHoldout(families, lesson, holdout, settings.calibrate, random.fork("trial")),
        )
      : chooseBlindly(data, families);
    members = yield* stage(
      "Refitting on all cells",
      0.85,
      1,
      fitMembers(families, lesson, weightsOf(decision), random, first),
    );
  }
  yield { type: "probe", name: "choice", data: decision.choice };
  yield { type: "note", text: explain(decision) };
  return { ...decision, members, history, coherent: task === "impute" };
}

async function* drawAuto(state: AutoState, request: FillRequest, random: Random): AsyncGenerator<number, Draws> {
  const weights = weightsOf(state);
  const coherent = state.coherent === true;
  const wanted = coherent ? wantedInRows(request, weights) : weights;
  const candidates = yield* drawMembers(state.members, request, wanted, random);
  const mixed = mix(request.data, candidates, weights, random.fork("mix"), { coherent, tilts: state.tilts });
  return state.spread ? applySpread(state.spread, request.data, mixed) : mixed;
}

function openAuto(state: AutoState): Fitted {
  const anchor = state.members[0].state as AnchorState;
  return {
    window: anchor.teacher.kind === "table" ? 1 : Math.max(SHOWN_ROWS, state.history),
    // Forests are grown while drawing and serve every row, so one job does it all.
    fill: (request) => ({ jobs: 1, run: (_job, random) => drawAuto(state, request, random) }),
    trace: async (request, random) => traceAnchor(anchor, state.choice, request, random),
  };
}

export const implementation: Implementation<AutoSettings, AutoState> = { fit: fitAuto, open: openAuto };
