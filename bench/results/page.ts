/** docs/results.md, from the measured figures and the published records. */
import { readFileSync } from "node:fs";
import { percent } from "../../src/audit/verdict.ts";
import { formatMask } from "../../src/mask/spec.ts";
import type { Model } from "../../src/models/contract.ts";
import { findModel } from "../../src/models/registry.ts";
import { CASES, type Case, GENERATED_ROWS } from "./cases.ts";
import { ANCHORED, type Filled, type Measured, type Results, type Standing } from "./measured.ts";

interface Row extends Measured {
  model: Model;
  anchored: boolean;
}

export const PAGE = new URL("../../docs/results.md", import.meta.url);
/** The section on published records, whose protocols this benchmark does not run. */
const PUBLISHED = new URL("published.md", import.meta.url);

const STANDINGS: Standing[] = ["better", "tie", "worse"];
const WINNERS: Record<Standing, string> = { better: "model", tie: "tie", worse: "**baseline**" };

const AGAINST_ANCHOR: Record<Standing, string> = { better: "network", tie: "tie", worse: "**anchor**" };

const score = (value?: number | null): string => value?.toPrecision(3) ?? "";
const share = (value?: number | null): string => (typeof value === "number" ? percent(value) : "");
const seconds = (row: Row): string => (row.seconds < 1 ? "< 1" : row.seconds.toFixed(0));
const lossOf = ({ filled, generated }: Row): number => filled?.crps ?? generated?.toldApart ?? Number.POSITIVE_INFINITY;
const anchorOf = ({ title }: Case): string =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

function nameOf({ model: { id, baseline }, anchored }: Row): string {
  return baseline ? `\`${id}\` (baseline)` : `[\`${id}\`](models/${id}.md)${anchored ? ", anchored" : ""}`;
}

/** Columns that are empty in every row are left out. */
function table<Item>(items: Item[], columns: Record<string, (item: Item) => string>): string {
  const filled = Object.entries(columns)
    .map(([head, cellOf]) => [head, ...items.map(cellOf)])
    .filter((column) => column.slice(1).some(Boolean));
  const padded = filled.map(([head, ...cells]) => {
    const width = Math.max(head.length, ...cells.map((cell) => cell.length));
    return [head, "-".repeat(width), ...cells].map((cell) => cell.padEnd(width));
  });
  return padded[0].map((_, line) => `| ${padded.map((column) => column[line]).join(" | ")} |`).join("\n");
}

function rowsOf(results: Results, { id }: Case): Row[] {
  return Object.entries(results.cases[id] ?? {})
    .map(([model, measured]) => ({
      ...measured,
      model: findModel(model.replace(ANCHORED, "")),
      anchored: model.endsWith(ANCHORED),
    }))
    .sort((a, b) => lossOf(a) - lossOf(b));
}

function summary(results: Results): string {
  const cases = CASES.filter(({ task }) => task !== "generate")
    .map((sample) => ({ sample, rows: rowsOf(results, sample) }))
    .filter(({ rows }) => rows.length > 0);
  const named = (row?: Row): string => (row ? `\`${row.model.id}\` ${score(row.filled?.crps)}` : "");
  const tally = (rows: Row[], by: "byCrps" | "byMae"): string =>
    STANDINGS.map(
      (standing) =>
        rows.filter(({ model, anchored, filled }) => !model.baseline && !anchored && filled?.[by] === standing).length,
    ).join(" / ");
  return table(cases, {
    Case: ({ sample }) => `[${sample.title}](#${anchorOf(sample)})${sample.release ? ` (${sample.release})` : ""}`,
    "Best baseline": ({ rows }) => named(rows.find(({ model }) => model.baseline)),
    "The default": ({ rows }) => named(rows.find(({ model }) => model.id === "auto")),
    "Best of the papers": ({ rows }) =>
      named(rows.find(({ model, anchored }) => model.paper && !model.baseline && !anchored)),
    "Best anchored": ({ rows }) => named(rows.find(({ anchored }) => anchored)),
    "By CRPS": ({ rows }) => tally(rows, "byCrps"),
    "By MAE": ({ rows }) => tally(rows, "byMae"),
  });
}

function questionOf({ task, mask, horizon }: Case): string {
  if (task === "generate") return `${GENERATED_ROWS.toLocaleString("en")} rows are generated`;
  return mask ? `the mask is \`${formatMask(mask)}\`` : `the horizon is ${horizon} rows`;
}

function section(sample: Case, rows: Row[]): string {
  const winner = ({ model, filled }: Row, by: keyof Filled & `by${string}`): string =>
    filled && !model.baseline ? WINNERS[filled[by]] : "";
  const scores = table(rows, {
    Model: nameOf,
    CRPS: ({ filled }) => score(filled?.crps),
    "Winner by CRPS": (row) => winner(row, "byCrps"),
    "Anchor alone": ({ filled }) => score(filled?.alone?.crps),
    "Winner against it": ({ filled }) => (filled?.alone ? AGAINST_ANCHOR[filled.alone.standing] : ""),
    MAE: ({ filled }) => score(filled?.mae),
    "Winner by MAE": (row) => winner(row, "byMae"),
    Coverage: ({ filled }) => share(filled?.coverage),
    "Before calibration": ({ filled }) => share(filled?.coverageBefore),
    "Categories right": ({ filled }) => share(filled?.accuracy),
    "Told apart": ({ generated }) => share(generated?.toldApart),
    "Error of correlations": ({ generated }) => generated?.correlations?.toFixed(3) ?? "",
    Copies: ({ generated }) => share(generated?.copies),
    Seconds: seconds,
  });
  const source = `${sample.rows.toLocaleString("en")} rows from the start of \`${sample.file}\``;
  const remarks = [
    sample.fileSpreads ? " Scores are in the deviations of the whole file." : "",
    sample.release ? ` **Measured with Lacuna ${sample.release}, and not since.**` : "",
  ];
  return `## ${sample.title}\n\n${sample.credit}: ${source}; ${questionOf(sample)}.${remarks.join("")}\n\n${scores}`;
}

export function pageOf(results: Results): string {
  const sections = CASES.filter(({ id }) => id in results.cases).map((each) => section(each, rowsOf(results, each)));
  return `<!-- Written by npm run bench:results. To change the words, edit bench/results/page.ts or published.md. -->

# Results

The models beside the baselines, on the same cells, as published and [with the anchor on](anchor.md). The first four columns give
the CRPS, and lower is better. The last two count the models, unanchored, that **beat / tie with / lose to** the best baseline.

${summary(results)}

## Method

- A model with no row in a case has not been measured on it. Cases marked 0.1 have the figures of that release, which had no anchor,
  no [rules or scales](rules.md), no \`copula\`, \`ets\` or \`theta\`, no calibrated forecasts, and an easier test for a winner. The quick
  presets of \`csdi\`'s and \`diffusion-ts\`'s forecasts, \`ls4\` and \`tdm\` have changed since.
- Each run has the \`quick\` preset, seed 1 and 19 draws. One seed on one file says little about another file: \`lacuna audit\`
  makes the same comparison on yours.
- [Scores](audit.md#scores) are in units of each column's standard deviation. Forecasts are [backtests](audit.md#forecasts).
- The winner is decided against the baseline that is best by that score, and is a tie when the 95% interval of the paired
  difference includes 0. Neither score is even between models that draw and those that give one value: the CRPS favours the first,
  and the MAE the second, since the median of 19 draws is itself noisy, which adds about 4% to a Gaussian's error.
- An anchored run is set beside its anchor alone, drawn for the same cells. "Before calibration" is the coverage of the same forecasts as the model gave them.
- For [generated rows](audit.md#generated-data), "told apart" is a forest's accuracy, at best 50%. The Gaussian is the simple rival there.
- Seconds are processor time for fitting and drawing, on one shared core (${results.machine}).
  That machine was crowded, and the same work took two to three times as long as on the AMD EPYC of the cases marked 0.1.
- \`dynasti\` needs coordinates, and is scored on [its own page](models/dynasti.md#scores). Each model's page also sets it beside its paper.

\`npm run bench:results -- DATA_DIR\` measures everything and writes this page; add the ids of cases or models to measure only
those, with \`csdi+anchor\` for an anchored run. The data are public, and not in this repository. \`bench/results/cases.ts\` has the cases.

${readFileSync(PUBLISHED, "utf8")}
${sections.join("\n\n")}
`;
}
