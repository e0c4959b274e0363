/** What was done, in words: the user's rulings one by one, and a paragraph for a paper's methods. */
import { formatNumber, formatPercent } from "../chart/format.ts";
import { FATES, type Fate, type Filled } from "../table/filled.ts";
import { maxGapOf, type Ruling } from "../table/rulings.ts";
import { counted } from "../table/wording.ts";
import { lengthText, roughly, stretchText, unitOf } from "./gap-words.ts";
import { type AuditedRun, type AuditRecord, judgementOf, sentenceOf } from "./record.ts";

const MOST_NAMED = 4;
const POINTS = { median: "the median of", mean: "the mean of", draw: "one of" };
const MASKS: Record<string, string> = {
  point: "at random",
  block: "in blocks",
  blackout: "in blocks across all columns",
  tail: "at the end",
  "like-gaps": "in the shape of the file's own gaps",
  mar: "depending on another column",
  mnar: "depending on their own value",
};

const joined = (phrases: string[]): string => new Intl.ListFormat("en-GB").format(phrases);

function asRows(filled: Filled, rows: number): string {
  const span = lengthText(filled, rows);
  return `${counted(rows, "row")}${rows > 0 && !span.includes("row") ? ` (${span})` : ""}`;
}

export function rulingSentence(filled: Filled, ruling: Ruling): string {
  const { column, row, rows = 1, keepEmpty, value, draw, refill } = ruling;
  if (ruling.longerThan !== undefined)
    return `Every gap of more than ${asRows(filled, ruling.longerThan)} is kept empty, unless it has a ruling of its own.`;
  const fate = keepEmpty ? "kept empty" : "filled";
  if (row === undefined) return `The gaps of ${column} are ${fate}.`;
  const place = `${column}, ${stretchText(filled, row, Math.min(row + rows, filled.rows))}`;
  if (value !== undefined) return `${place}: set to ${value}.`;
  if (draw !== undefined) return `${place}: draw ${draw + 1} was chosen.`;
  return `${place}: ${refill ? "marked as wrong, and refilled" : fate}.`;
}

function fillingSentences({ data }: AuditRecord, run: AuditedRun, model: string, value: string): string[] {
  const { filled, rulings } = run.handover;
  const counts = FATES.map(() => 0);
  for (const { fate } of filled.columns) for (const own of fate) counts[own]++;
  const count = (fate: Fate): number => counts[FATES.indexOf(fate)];
  const values = (fate: Fate): string => `${counted(count(fate), "value")} ${count(fate) === 1 ? "was" : "were"}`;
  const most = maxGapOf(rulings);
  const cells = data.rows * data.columns.length;
  const edits = [
    count("typed") > 0 && `${values("typed")} entered by hand`,
    count("chosen") > 0 && `${values("chosen")} taken from a single draw chosen by hand`,
    count("refilled") > 0 && `${values("refilled")} judged faulty and imputed in the same way`,
  ].filter((edit) => edit !== false);
  return [
    data.gaps > 0
      ? `Of ${formatNumber(cells)} values (${counted(data.rows, "row")} of ${counted(data.columns.length, "variable")}), ${formatNumber(data.gaps)} (${formatPercent(data.gaps / cells, 1)}) were missing. Imputation was by ${model}.`
      : `The data (${counted(data.rows, "row")} of ${counted(data.columns.length, "variable")}) had no missing values. Imputation was tested with ${model}.`,
    data.gaps > 0 ? value : "",
    count("kept") > 0
      ? `${values("kept")} left missing${most === undefined ? "" : `; as a rule, gaps of more than ${asRows(filled, most)} were not filled`}.`
      : "",
    edits.length > 0 ? `In addition, ${joined(edits)}.` : "",
  ];
}

function testSentences({ mask, backtest }: AuditRecord, { assessment, handover }: AuditedRun): string[] {
  const { columns, checks } = judgementOf(assessment);
  const errors = columns.flatMap(({ name, error, baseline, baselineError }) => {
    const feature = handover.filled.features.find((each) => each.name === name);
    if (!feature || feature.categories || error === null || baselineError === null) return [];
    return [`${roughly(error)}${unitOf(feature)} for ${name} (${baseline?.toLowerCase()}: ${roughly(baselineError)})`];
  });
  const more =
    errors.length > MOST_NAMED ? `; the report lists ${counted(errors.length - MOST_NAMED, "more variable")}` : "";
  const failed = checks.filter(({ status }) => status === "failed").map(({ title }) => title.toLowerCase());
  const how = mask && MASKS[mask.spec.split(":")[0]];
  return [
    mask?.hiddenCells
      ? `To measure the error, ${counted(mask.hiddenCells, "observed value")} were hidden ${how ? `${how} ` : ""}before fitting.`
      : "",
    backtest
      ? `To measure the error, the model was fitted on the first ${counted(backtest.trainingRows, "row")}, and later ones were forecast from ${counted(backtest.origins.length, "origin")}.`
      : "",
    sentenceOf(assessment),
    errors.length > 0 ? `The mean absolute error was ${joined(errors.slice(0, MOST_NAMED))}${more}.` : "",
    failed.length > 0 ? `Of the audit's ${checks.length} checks, ${failed.length} failed (${failed.join("; ")}).` : "",
  ];
}

export function methodsOf(record: AuditRecord, run: AuditedRun): string {
  const { filled, paper, point, rules, horizon } = run.handover;
  const source = paper?.authors ? `, after ${paper.authors}${paper.year ? `, ${paper.year}` : ""}` : "";
  const model = `Lacuna ${record.version} (model "${run.model}"${source}; preset ${run.preset}; seed ${record.seed})`;
  const value =
    run.draws > 1 ? `Each value is ${POINTS[point]} ${run.draws} ${run.calibrated ? "calibrated " : ""}draws.` : "";
  const opening = {
    impute: () => fillingSentences(record, run, model, value),
    forecast: () => [`The next ${lengthText(filled, horizon)} were forecast with ${model}.`, value],
    generate: () => [
      `With ${model}, fitted on ${counted(record.data.rows, "row")}, ${counted(filled.rows, "synthetic row")} were generated.`,
    ],
  }[record.task]();
  const bound =
    rules.length > 0
      ? `The values were made to obey ${counted(rules.length, "constraint")}, such as ranges, listed in the report.`
      : "";
  return [...opening, bound, ...testSentences(record, run)].filter(Boolean).join(" ");
}
