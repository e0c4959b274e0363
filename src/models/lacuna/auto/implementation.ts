/** `auto`: a Gaussian first, then the candidates that do best on held-out cells, together. */
import type { Dataset } from "../../../table/dataset.ts";
import type { Chore } from "../../chore.ts";
import { alone } from "../../common/chores.ts";
import { stage, withNews } from "../../common/progress.ts";
import type { FitContext, FitEvent, Fitted, Implementation } from "../../contract.ts";
import { COPULA_CHORES } from "../copula/fit.ts";
import { openDecoding } from "../copula/implementation.ts";
import { blendDecoding } from "./blend/decoding.ts";
import { fitBlend } from "./blend/fit.ts";
import { planting } from "./blend/forests.ts";
import { chooseBlindly, chooseByHoldout, chooseGenerator, explain } from "./choose.ts";
import { copulaSettings, plainGaussian } from "./copula-family.ts";
import { ENSEMBLE_CHORES, familiesFor, fitMembers } from "./ensemble.ts";
import type { Company } from "./family.ts";
import { historyFor } from "./forecasters.ts";
import { holdOutFuture } from "./holdout.ts";
import { openMixture } from "./open-mixture.ts";
import type { AutoProbe, AutoSettings, AutoState, MixedState } from "./types.ts";

type Context = FitContext<AutoSettings, AutoState>;

async function* fitMixture(
  data: Dataset,
  { task, horizon, settings, random }: Context,
  company: Company,
): AsyncGenerator<FitEvent<MixedState>, MixedState> {
  const lesson = { data, task, horizon, effort: settings.effort };
  const families = settings.mixture ? familiesFor(lesson) : [plainGaussian];
  const history = task === "forecast" ? historyFor(data, horizon) : 0;
  const first = yield* stage(
    "Fitting the Gaussian",
    0,
    0.08,
    fitMembers([plainGaussian], lesson, null, company, random),
  );
  yield { type: "snapshot", state: { ...chooseBlindly(data, [plainGaussian]), members: first, history } };
  if (task === "generate") {
    const members = yield* stage(
      "Fitting the candidates",
      0.08,
      0.7,
      fitMembers(families, lesson, null, company, random, first),
    );
    const choosing = chooseGenerator(families, members, lesson, random.fork("trial"));
    return { ...(yield* stage("Testing the candidates", 0.7, 1, choosing)), members, history };
  }
  const holdout = holdOutFuture(data, horizon);
  // Only the last fit's losses are shown.
  const quiet = { ...company, news: [] };
  const testing =
    holdout && chooseByHoldout(families, lesson, holdout, settings.calibrate, quiet, random.fork("trial"));
  const decision = testing ? yield* stage("Testing the candidates", 0.08, 0.7, testing) : chooseBlindly(data, families);
  const weights = decision.choice.columns.map((column) => column.weights);
  const members = yield* stage(
    "Refitting on all rows",
    0.7,
    1,
    fitMembers(families, lesson, weights, company, random, first),
  );
  return { ...decision, members, history };
}

async function* fitAuto(data: Dataset, context: Context): AsyncGenerator<FitEvent<AutoState>, AutoState> {
  const { task, horizon, settings, random, crew = alone } = context;
  const company: Company = { crew, news: [] };
  const state: AutoState =
    task === "impute"
      ? yield* fitBlend(
          { data, task, horizon, random, crew, settings: copulaSettings(settings.effort, data) },
          settings,
        )
      : yield* withNews<FitEvent<MixedState>, MixedState>(company.news, fitMixture(data, context, company));
  yield { type: "probe", name: "choice", data: state.choice };
  yield { type: "note", text: explain(state.choice) };
  return state;
}

function openAuto(state: AutoState): Fitted {
  const fitted = "blend" in state ? openDecoding(blendDecoding(state.blend)) : openMixture(state);
  return {
    ...fitted,
    async trace(request, random): ReturnType<typeof fitted.trace> {
      const trace = await fitted.trace(request, random);
      return { ...trace, probe: { ...(trace.probe as AutoProbe), choice: state.choice } };
    },
  };
}

export const implementation: Implementation<AutoSettings, AutoState> = {
  fit: fitAuto,
  open: openAuto,
  chores: [...COPULA_CHORES, ...ENSEMBLE_CHORES, planting as Chore],
};
