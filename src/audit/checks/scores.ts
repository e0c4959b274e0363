/** The checks on errors and bands. */
import { counted } from "../../table/wording.ts";
import { estimateMean, FEWEST_CLUSTERS } from "../bootstrap.ts";
import { confidenceAmong, type Duel } from "../duels.ts";
import type { Arena, Entry, Scorecard } from "../scorecard.ts";
import { midSentence, percent, type Verdict } from "../verdict.ts";
import { type Check, checked, columnWarning, FEWEST_CELLS, fewOf, untestable, type Warning } from "./check.ts";

const NO_TRUTH = "No value was kept from the model.";
const TOO_FEW = "Too few separate places were tested.";
/** How far under its level a band may hold before it matters: overall, and in one column. */
const SHORTFALL = { overall: 0.05, column: 0.1 };

/** `untested` names the columns that were filled, but scored in too few places to judge. */
export function evidenceCheck({ cells, resampling, forecast }: Arena, untested: string[]): Check {
  if (cells.length === 0) return untestable("evidence", NO_TRUTH);
  const periods = resampling.ordered ? ` in ${counted(resampling.count, "separate period")}` : "";
  const scored = `${counted(cells.length, "cell")}${periods}`;
  const remedy = forecast ? "Try a shorter horizon." : "Hide more cells, or shorter runs of them.";
  const few = cells.length < FEWEST_CELLS || resampling.count < FEWEST_CLUSTERS;
  if (!few && untested.length === 0) return checked("evidence", [], `${scored} were scored.`);
  const text = few
    ? `Only ${scored} could be scored, which is too few to tell. ${remedy}`
    : `Too little of ${fewOf(untested)} was scored to tell. ${remedy}`;
  return untestable("evidence", text, [{ kind: "few-cells", text, columns: few ? [] : untested }]);
}

export function baselineCheck(arena: Arena, [model, baseline]: Scorecard[], { winner }: Verdict): Check {
  const rival = midSentence(baseline.title);
  if (winner === null) return untestable("baseline", NO_TRUTH);
  if (arena.resampling.count < FEWEST_CLUSTERS) return untestable("baseline", TOO_FEW);
  const lost: Warning = { kind: "worse-than-baseline", text: `${model.title} did worse than ${rival}.`, columns: [] };
  return checked(
    "baseline",
    winner === "baseline" ? [lost] : [],
    `It ${winner === "model" ? "beat" : "cannot be told from"} ${rival}, the best simple rule.`,
  );
}

export function columnsCheck(title: string, duels: Duel[]): Check {
  const tested = duels.filter(({ outcome }) => outcome !== "untested");
  if (tested.length === 0) return untestable("columns", duels.length === 0 ? NO_TRUTH : TOO_FEW);
  const worse = tested.filter(({ outcome }) => outcome === "worse");
  const warnings = [...new Set(worse.map(({ rival }) => rival))].flatMap((rival) =>
    columnWarning(
      "worse-than-baseline",
      worse.filter((duel) => duel.rival === rival),
      (names) => `${title} did worse than ${midSentence(rival.title)} in ${names}.`,
    ),
  );
  const behind = tested.filter(({ own, other }) => own > other).length;
  const better = tested.filter(({ outcome }) => outcome === "better").length;
  return checked(
    "columns",
    warnings,
    `It beat the best simple rule in ${better} of ${counted(tested.length, "column")}${behind > 0 ? `, and trailed within chance in ${behind}` : ""}.`,
  );
}

export function bandsCheck(arena: Arena, { scores }: Entry, { overall, band, columns, draws }: Scorecard): Check {
  const { coverage, mae, cells } = overall;
  if (!mae) return untestable("bands", cells === 0 ? NO_TRUTH : "Categories have no bands.");
  if (!coverage || band === null) {
    const text = "There is one value per cell, so nothing shows how uncertain it is.";
    return checked("bands", [{ kind: "no-bands", text, columns: [] }], "");
  }
  const bands = `${percent(band)} bands`;
  const held = `The ${bands} held ${percent(coverage.value)} of the values`;
  if (!coverage.interval) return untestable("bands", `${held}, in too few places to tell.`);
  const banded = [...columns.keys()].filter((feature) => columns[feature].coverage);
  const narrow = banded.flatMap((feature) => {
    const own = estimateMean(
      scores.covered,
      arena.resampling,
      arena.positions[feature],
      confidenceAmong(banded.length),
    );
    const short = own?.interval && own.value < band - SHORTFALL.column && own.interval[1] < band;
    return short ? [{ name: columns[feature].name, detail: `held ${percent(own.value)}` }] : [];
  });
  const warnings = columnWarning("narrow-bands", narrow, (names) => `The ${bands} are too narrow in ${names}.`);
  if (coverage.value < band - SHORTFALL.overall && coverage.interval[1] < band) {
    const text = `The ${bands} are too narrow: they held ${percent(coverage.value)} of the values.`;
    warnings.unshift({ kind: "narrow-bands", text, columns: [] });
  }
  return checked(
    "bands",
    warnings,
    `${held}.${draws < 19 ? ` A 90% band takes 19 draws, and there are ${draws}.` : ""}`,
  );
}
