/** Weighs the candidates, and says why. */

import { discriminate, examplesOf, FEWEST_EXAMPLES } from "../../../audit/generated-scores.ts";
import { midSentence, percent } from "../../../audit/verdict.ts";
import type { Random } from "../../../numeric/random.ts";
import { mean } from "../../../numeric/summary.ts";
import { type Dataset, gapsOf } from "../../../table/dataset.ts";
import { completed } from "../../../table/draws.ts";
import { within } from "../../common/progress.ts";
import { COMBINATION } from "./classical.ts";
import { drawMembers, fitMembers } from "./ensemble.ts";
import type { Family, Lesson } from "./family.ts";
import type { Holdout } from "./holdout.ts";
import { fitSpread } from "./lattice.ts";
import { mix } from "./mixture.ts";
import { gainsOverFirst, tiltsOf, towardsDefault } from "./series-weights.ts";
import type { AutoChoice, Decision, Member } from "./types.ts";
import { chooseWeights } from "./weights.ts";

const TRIAL_DRAWS = 19;
/** Forecasts from neighbouring origins err together, so their cells say less than their number suggests. */
const EVIDENCE = { impute: { priorCells: 150, trust: 1 }, forecast: { priorCells: 4000, trust: 0.6 } };
/** Independent forecasts with which calibration has its full say. */
const SURE_EVIDENCE = 8;
const SURE_SERIES = 20;
const FEW_CELLS = 600;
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

export async function* chooseByHoldout(
  families: Family[],
  lesson: Lesson,
  holdout: Holdout,
  calibrate: boolean,
  random: Random,
): AsyncGenerator<number, Decision> {
  const { task, horizon } = lesson;
  const { training, data, cells, truth } = holdout;
  const { priorCells, trust: least } = EVIDENCE[task === "forecast" ? task : "impute"];
  // One series' origins share their luck, but many series do not.
  const trust = 1 - ((1 - least) * SURE_SERIES) / (SURE_SERIES + training.groups.length - 1);
  const trial = { ...lesson, data: training, proper: false };
  const members = yield* within(0, 0.3, fitMembers(families, trial, null, random));
  const candidates = yield* within(
    0.3,
    1,
    drawMembers(members, { task, horizon, data, cells, draws: TRIAL_DRAWS }, null, random),
  );
  const tested = chooseWeights(truth, candidates, priorCells);
  const columns =
    task === "forecast"
      ? towardsDefault(tested, Math.max(titlesOf(families).indexOf(COMBINATION), 0), () => holdout.evidence)
      : data.kind === "table" && cells.length < FEW_CELLS
        ? towardsDefault(tested, 0, gainsOverFirst(tested))
        : tested;
  const tilts = task === "forecast" ? tiltsOf(truth, candidates) : [];
  yield 1;
  const mixed = mix(
    data,
    candidates,
    columns.map(({ weights }) => weights),
    random.fork("mix"),
    { coherent: false },
  );
  const spread = calibrate
    ? fitSpread(lesson.data, truth, mixed, trust * Math.min(1, holdout.evidence / SURE_EVIDENCE))
    : null;
  return {
    choice: { basis: "crps", candidates: titlesOf(families), columns, factors: spread?.calibration.factors ?? null },
    spread,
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

export function explain({ choice: { basis, candidates, columns }, spread }: Decision): string {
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
  const calibrated = spread
    ? ` Calibration multiplied the spread by about ${spread.calibration.pooled.toFixed(2)}.`
    : "";
  return `Auto tested ${candidates.length} candidates on ${cells} held-out cells, and gave ${list}.${calibrated}`;
}
