/** Weighs the candidates, and says why. */

import { discriminate, examplesOf, FEWEST_EXAMPLES } from "../../../audit/generated-scores.ts";
import { midSentence, percent } from "../../../audit/verdict.ts";
import type { Random } from "../../../numeric/random.ts";
import { mean, median } from "../../../numeric/summary.ts";
import { type Dataset, gapsOf } from "../../../table/dataset.ts";
import { completed } from "../../../table/draws.ts";
import { within } from "../../common/progress.ts";
import { COMBINATION } from "./classical.ts";
import { copulaFamily } from "./copula-family.ts";
import { drawMembers, fitMembers, tryMembers } from "./ensemble.ts";
import type { Company, Family, Lesson } from "./family.ts";
import type { Holdout } from "./holdout.ts";
import { fitSpread } from "./lattice.ts";
import { mix } from "./mixture.ts";
import { leaning, tiltsOf, towardsDefault } from "./series-weights.ts";
import type { AutoChoice, Decision, Member } from "./types.ts";
import { chooseWeights } from "./weights.ts";

const TRIAL_DRAWS = 19;
/** Forecasts from neighbouring origins err together, so their cells say less than their number suggests. */
const EVIDENCE = { priorCells: 4000, trust: 0.6 };
/** Independent forecasts with which calibration has its full say. */
const SURE_EVIDENCE = { widening: 8, narrowing: 200 };
const SPREAD_DOUBT = 2;
const MOST_DOUBT = 0.12;
/** What the network is given beforehand. It holds up best when the future is unlike the rows that were held out. */
const NETWORK_SHARE = 0.35;
const SURE_SERIES = 20;
const GENERATED_ROWS = { table: 800, series: 3000 };
const GENERATED_WINDOW = { table: 1, series: 6 };

function titlesOf(families: Family[]): string[] {
  return families.flatMap((family) => family.candidates);
}

function forAllColumns(
  data: Dataset,
  families: Family[],
  basis: AutoChoice["basis"],
  weights: number[],
  scores?: number[],
): Decision {
  const columns = data.features.map(({ name }) => ({
    name,
    cells: 0,
    weights,
    scores: scores ?? weights.map(() => null),
  }));
  return { choice: { basis, candidates: titlesOf(families), columns, factors: null }, spread: null };
}

/** The classical combination for a forecast. Else equal weights, leaving out the plain Gaussians where there is anything else. */
export function chooseBlindly(data: Dataset, families: Family[]): Decision {
  const titles = titlesOf(families);
  const isKept = (title: string): boolean =>
    titles.includes(COMBINATION) ? title === COMBINATION : titles.length === 1 || !/^Gaussian( \(|$)/.test(title);
  const kept = titles.map((title) => Number(isKept(title)));
  return forAllColumns(
    data,
    families,
    "none",
    kept.map((flag) => flag / (mean(kept) * kept.length)),
  );
}

/** A few calm origins say little of the next, so a factor is held near 1, narrows only on much evidence, and allows for its own doubt. */
function cautious(factor: number, trust: number, evidence: number): number {
  const say =
    factor < 1
      ? trust ** 3 * Math.min(1, evidence / SURE_EVIDENCE.narrowing)
      : trust * Math.min(1, evidence / SURE_EVIDENCE.widening);
  return factor ** say * (1 + Math.min(SPREAD_DOUBT / evidence, MOST_DOUBT));
}

export async function* chooseByHoldout(
  families: Family[],
  lesson: Lesson,
  holdout: Holdout,
  calibrate: boolean,
  company: Company,
  random: Random,
): AsyncGenerator<number, Decision> {
  const { task, horizon } = lesson;
  const { training, data, cells, truth, evidence } = holdout;
  // One series' origins share their luck, but many series do not.
  const luck = SURE_SERIES / (SURE_SERIES + training.groups.length - 1);
  const trust = 1 - (1 - EVIDENCE.trust) * luck;
  const members = yield* within(0, 0.5, fitMembers(families, { ...lesson, data: training }, null, company, random));
  const request = { task, horizon, data, cells, draws: TRIAL_DRAWS };
  const candidates = yield* within(0.5, 1, tryMembers(members, request, company.crew, random));
  const fallback = Math.max(titlesOf(families).indexOf(COMBINATION), 0);
  const network = titlesOf(families).indexOf(copulaFamily.candidates[0]);
  const tested = leaning(chooseWeights(truth, candidates, EVIDENCE.priorCells), network, luck * NETWORK_SHARE);
  const columns = towardsDefault(tested, fallback, evidence);
  const tilts = tiltsOf(truth, candidates);
  // In one series the candidates' disagreement is partly real doubt. Over many, the test shows that for itself.
  const gathering = 1 - luck / 2;
  yield 1;
  const mixed = mix(
    data,
    candidates,
    columns.map(({ weights }) => weights),
    random.fork("mix"),
    { gathering },
  );
  const spread = calibrate ? fitSpread(lesson.data, truth, mixed, (factor) => cautious(factor, trust, evidence)) : null;
  return {
    choice: { basis: "crps", candidates: titlesOf(families), columns, factors: spread?.calibration.factors ?? null },
    spread,
    gathering,
    ...(tilts.length > 0 && { tilts }),
  };
}

/** Mixing by column would break up generated rows, so the candidate hardest to tell from real data takes all. */
export async function* chooseGenerator(
  families: Family[],
  members: Member[],
  { data }: Lesson,
  random: Random,
): AsyncGenerator<number, Decision> {
  const [rows, window] = [Math.min(GENERATED_ROWS[data.kind], data.rows), GENERATED_WINDOW[data.kind]];
  const real = examplesOf(data, data, window);
  if (real.count < 5 * FEWEST_EXAMPLES)
    return forAllColumns(
      data,
      families,
      "none",
      titlesOf(families).map((_, index) => Number(index === 0)),
    );
  const values = new Float64Array(rows * data.features.length).fill(Number.NaN);
  const blank = { ...data, rows, values, groups: [{ name: "", start: 0, end: rows }], time: null };
  const candidates = yield* drawMembers(
    members,
    { task: "generate", horizon: 0, data: blank, cells: gapsOf(blank), draws: 1 },
    null,
    random,
  );
  const scores = candidates.map(
    (draws) =>
      discriminate(
        real,
        examplesOf({ ...blank, values: completed(blank, draws, 0) }, data, window),
        random.fork("judge"),
      ).accuracy,
  );
  const best = scores.indexOf(Math.min(...scores));
  return forAllColumns(
    data,
    families,
    "discriminator",
    scores.map((_, index) => Number(index === best)),
    scores,
  );
}

export function explain({ basis, candidates, columns, factors }: AutoChoice): string {
  const scored = columns.some(({ cells }) => cells > 0) ? columns.filter(({ cells }) => cells > 0) : columns;
  const ranked = candidates
    .map((title, index) => ({
      title: midSentence(title),
      index,
      weight: mean(scored.map(({ weights }) => weights[index])),
    }))
    .sort((a, b) => b.weight - a.weight);
  if (basis === "discriminator") {
    const accuracy = percent(columns[0].scores[ranked[0].index] ?? 0);
    return `Auto chose ${ranked[0].title} from ${candidates.length} candidates: a forest told its rows from real ones least often, ${accuracy} of the time.`;
  }
  const heaviest = ranked.slice(0, 3).filter(({ weight }) => weight > 0);
  const list = new Intl.ListFormat("en-GB").format(
    heaviest.map(({ title, weight }) => `${percent(weight)} to ${title}`),
  );
  if (basis === "none")
    return `Auto had nothing to test its candidates on, so it uses default weights, uncalibrated: ${list}.`;
  const cells = columns.reduce((sum, column) => sum + column.cells, 0);
  const tested = (factors ?? []).filter((_, at) => columns[at].cells > 0);
  const calibrated = factors ? ` Calibration multiplied the spread by about ${median(tested).toFixed(2)}.` : "";
  return `Auto tested ${candidates.length} candidates on ${cells} held-out cells, and gave ${list}.${calibrated}`;
}
