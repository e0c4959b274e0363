/** docs/results.md, from the measured figures alone. */
import { percent } from "../../src/audit/verdict.ts";
import { formatMask } from "../../src/mask/spec.ts";
import type { Model } from "../../src/models/contract.ts";
import { findModel } from "../../src/models/registry.ts";
import { CASES, type Case, GENERATED_ROWS } from "./cases.ts";
import { ANCHORED, type Filled, type Measured, type Results, type Standing } from "./measured.ts";

interface Row extends Measured {
  model: Model;
}

export const PAGE = new URL("../../docs/results.md", import.meta.url);

const STANDINGS: Standing[] = ["better", "tie", "worse"];
const WINNERS: Record<Standing, string> = { better: "model", tie: "tie", worse: "**baseline**" };

const score = (value?: number | null): string => value?.toPrecision(3) ?? "";
const share = (value?: number | null): string => (typeof value === "number" ? percent(value) : "");
const seconds = (row: Row): string => (row.seconds < 1 ? "< 1" : row.seconds.toFixed(0));
const lossOf = ({ filled, generated }: Row): number => filled?.crps ?? generated?.toldApart ?? Number.POSITIVE_INFINITY;
const anchorOf = ({ title }: Case): string =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

function nameOf({ model: { id, baseline } }: Row): string {
  return baseline ? `\`${id}\` (baseline)` : `[\`${id}\`](models/${id}.md)`;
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
    .map(([model, measured]) => ({ ...measured, model: findModel(model.replace(ANCHORED, "")) }))
    .sort((a, b) => lossOf(a) - lossOf(b));
}

function summary(results: Results): string {
  const cases = CASES.filter(({ task }) => task !== "generate")
    .map((sample) => ({ sample, rows: rowsOf(results, sample) }))
    .filter(({ rows }) => rows.length > 0);
  const named = (row?: Row): string => (row ? `\`${row.model.id}\` ${score(row.filled?.crps)}` : "");
  const tally = (rows: Row[], by: "byCrps" | "byMae"): string =>
    STANDINGS.map(
      (standing) => rows.filter(({ model, filled }) => !model.baseline && filled?.[by] === standing).length,
    ).join(" / ");
  return table(cases, {
    Case: ({ sample }) => `[${sample.title}](#${anchorOf(sample)})`,
    "Best baseline": ({ rows }) => named(rows.find(({ model }) => model.baseline)),
    "The default": ({ rows }) => named(rows.find(({ model }) => model.id === "auto")),
    "Best of the papers": ({ rows }) => named(rows.find(({ model }) => model.paper && !model.baseline)),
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
    MAE: ({ filled }) => score(filled?.mae),
    "Winner by MAE": (row) => winner(row, "byMae"),
    Coverage: ({ filled }) => share(filled?.coverage),
    "Categories right": ({ filled }) => share(filled?.accuracy),
    "Told apart": ({ generated }) => share(generated?.toldApart),
    "Error of correlations": ({ generated }) => generated?.correlations?.toFixed(3) ?? "",
    Copies: ({ generated }) => share(generated?.copies),
    Seconds: seconds,
  });
  const source = `${sample.rows.toLocaleString("en")} rows from the start of \`${sample.file}\``;
  return `## ${sample.title}\n\n${sample.credit}: ${source}; ${questionOf(sample)}.\n\n${scores}`;
}

export function pageOf(results: Results): string {
  const sections = CASES.filter(({ id }) => id in results.cases).map((each) => section(each, rowsOf(results, each)));
  return `<!-- Written by npm run bench:results. To change the words, edit bench/results/page.ts. -->

# Results

Every model that suits a case, beside the baselines, on the same cells. The first three columns give the CRPS, and lower is
better. The last two count the models that **beat / tie with / lose to** the best baseline.

${summary(results)}

## Method

- The figures are those of Lacuna 0.1, which had no [rules or scales](rules.md), no \`copula\`, \`ets\` or \`theta\`, and an easier test for a winner.
- Each run has the \`quick\` preset, seed 1 and 19 draws. One seed on one file says little about another file: \`lacuna audit\`
  makes the same comparison on yours.
- [Scores](audit.md#scores) are in units of each column's standard deviation. Forecasts are [backtests](audit.md#forecasts).
- The winner is decided against the baseline that is best by that score, and is a tie when the 95% interval of the paired
  difference includes 0. The CRPS favours models that draw over those that give one value; the MAE is fair to both.
- For [generated rows](audit.md#generated-data), "told apart" is a forest's accuracy, at best 50%. The Gaussian is the simple rival there.
- Seconds are processor time for fitting and drawing, on one shared core (${results.machine}).
- \`dynasti\` needs coordinates, and is scored on [its own page](models/dynasti.md#scores). Each model's page also sets it beside its paper.

\`npm run bench:results -- DATA_DIR\` measures everything and writes this page; add the ids of cases or models to measure only
those. The data are public, and not in this repository. \`bench/results/cases.ts\` has the cases.

${sections.join("\n\n")}
`;
}
