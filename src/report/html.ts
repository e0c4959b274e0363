/** The result and its audit as one HTML file that needs nothing else and runs no script. What a colleague needs comes first. */
import { formatNumber } from "../chart/format.ts";
import type { TitledChart } from "../chart/spec.ts";
import { escapeMarkup } from "../chart/svg.ts";
import { range } from "../numeric/summary.ts";
import { counted } from "../table/wording.ts";
import { FILLED_TABLE_ADVICE, IMPROPER_DRAWS } from "./advice.ts";
import { calibrationChart, densityChart, dynamicsCharts, errorChart, truthChart } from "./audit-charts.ts";
import { classCharts } from "./class-charts.ts";
import { generatedCharts, generatedColumnCharts } from "./generated-charts.ts";
import { bullets, facts, figure, gradedList, heading, paragraph, smallFigures, table } from "./markup.ts";
import { methodsOf, rulingSentence } from "./methods.ts";
import { pooledTable, shiftSentence } from "./pooled-table.ts";
import {
  type Assessment,
  type AuditedRun,
  type AuditRecord,
  classAuditOf,
  judgementOf,
  sentenceOf,
  summaryOf,
  tablesOf,
} from "./record.ts";
import { drawnFeatures, forecastTable, gapMap, gapTable, seriesCharts, spreadCharts } from "./result-charts.ts";
import { leaderboardTable, plainTable, SCORES } from "./score-tables.ts";
import { REPORT_STYLE } from "./style.ts";
import { checkLines, columnLines } from "./verdict-words.ts";

const MOST_CHARTED_COLUMNS = 12;
const WIDE = 1000;
const DRAWN = { impute: "Filled", forecast: "Forecast", generate: "Generated" } as const;
const RESULTS = { impute: "What was filled", forecast: "The forecast", generate: "The generated rows" };

function inference({ assessment, pooled = [] }: AuditedRun): string[] {
  if (assessment.task !== "impute") return [];
  const cautions = new Set([
    ...(assessment.properDraws ? [] : [IMPROPER_DRAWS]),
    ...pooled.flatMap((own) => own.cautions),
  ]);
  return [
    "<h3>For inference</h3>",
    paragraph("note", FILLED_TABLE_ADVICE),
    ...[...cautions].map((caution) => paragraph("warning", caution)),
    ...pooled.map((own) => table(pooledTable(own)) + (own.shift ? paragraph("note", shiftSentence(own) ?? "") : "")),
  ];
}

function chartsOf({ task, audit }: Assessment, columns: number[]): (TitledChart | null)[] {
  if (task === "unscored") return [];
  if (task === "generate")
    return [...generatedCharts(audit), ...columns.flatMap((feature) => generatedColumnCharts(audit, feature))];
  const ofColumn = (feature: number): (TitledChart | null)[] => [
    truthChart(audit, feature),
    densityChart(audit, feature),
    ...dynamicsCharts(audit, feature),
  ];
  return [calibrationChart(audit), errorChart(audit), ...columns.flatMap(ofColumn)];
}

function verdictSection({ title, assessment }: AuditedRun): string[] {
  const { grade, headline, checks } = judgementOf(assessment);
  return [
    `<section class="lead">${paragraph("hint", `The verdict on ${title}`)}`,
    `${paragraph(`headline ${grade}`, headline)}${paragraph("verdict", sentenceOf(assessment))}</section>`,
    gradedList("Checks", checkLines(checks)),
  ];
}

function resultSection({ task, runs }: AuditRecord, { handover: { filled, gaps } }: AuditedRun): string[] {
  const drawn = drawnFeatures(filled).length;
  if (drawn === 0) return [heading(2, RESULTS[task]), paragraph("note", "Nothing: the file has no gaps.")];
  const most = Math.max(Math.floor(MOST_CHARTED_COLUMNS / runs.length), 3);
  const series = filled.kind === "series" || task === "forecast";
  if (task === "generate" && !series) return [];
  const map = gaps && gapMap(filled);
  const numbers = gaps ? gapTable(filled, gaps) : task === "forecast" && forecastTable(filled);
  return [
    heading(2, RESULTS[task]),
    map ? figure(map, WIDE, 48 + 17 * (map.y.names?.length ?? 0)) : "",
    ...(series
      ? seriesCharts(filled, DRAWN[task], gaps, most).map((chart) => figure(chart, WIDE, drawn > 3 ? 150 : 220))
      : [smallFigures(spreadCharts(filled, most), 130)]),
    drawn > most ? paragraph("hint", `Charts are of the first ${most} of ${drawn} columns.`) : "",
    series && filled.groups.length > 1
      ? paragraph("hint", `Of ${formatNumber(filled.groups.length)} series, the least certain are shown.`)
      : "",
    numbers ? table(numbers) : "",
  ];
}

function errorSection({ assessment, handover }: AuditedRun): string[] {
  if (assessment.task !== "impute" && assessment.task !== "forecast") return [];
  const plain = plainTable(assessment.audit, handover.filled.features);
  const doubts = columnLines(assessment.audit.columns).filter(({ grade }) => grade !== "good");
  if (!plain && doubts.length === 0) return [];
  return [heading(2, "How far off it is"), plain ? table(plain) : "", gradedList("Columns to use with care", doubts)];
}

function rulesSection({ handover: { filled, rules, rulings } }: AuditedRun): string[] {
  if (rules.length + rulings.length === 0) return [];
  const part = (title: string, items: string[]): string => (items.length > 0 ? heading(3, title) + bullets(items) : "");
  return [
    heading(2, "Rules and rulings"),
    part("Rules that the values obey", rules),
    part(
      "The user's rulings",
      rulings.map((ruling) => rulingSentence(filled, ruling)),
    ),
  ];
}

function summarySections(record: AuditRecord, run: AuditedRun): string[] {
  return [
    ...verdictSection(run),
    ...resultSection(record, run),
    ...errorSection(run),
    ...rulesSection(run),
    heading(2, "Methods, ready to paste"),
    paragraph("methods", methodsOf(record, run)),
  ];
}

function diagnostics(run: AuditedRun, width: number): string[] {
  const { assessment } = run;
  const charts = chartsOf(assessment, range(Math.min(width, MOST_CHARTED_COLUMNS))).filter((chart) => chart !== null);
  const classes = classAuditOf(assessment);
  if (classes) charts.unshift(...classCharts(classes));
  const disagreement =
    assessment.task === "impute" || assessment.task === "forecast" ? assessment.audit.disagreement : null;
  return [
    `<section class="diagnostics">${heading(2, `Diagnostics of ${run.title}`)}`,
    ...tablesOf(assessment).map(table),
    paragraph("note", disagreement ?? ""),
    ...inference(run),
    smallFigures(charts),
    width > MOST_CHARTED_COLUMNS ? paragraph("hint", `Charts are of the first ${MOST_CHARTED_COLUMNS} columns.`) : "",
    heading(3, "How it was run"),
    facts([
      ["Model", `${run.model}, preset ${run.preset}, ${run.draws} draws, ${run.calibrated ? "" : "not "}calibrated`],
      [
        "Settings",
        Object.entries(run.settings)
          .map(([key, value]) => `${key}=${value}`)
          .join(", "),
      ],
      ["Bounds", run.bounds.map(({ column, min, max }) => `${column}=${min ?? ""}:${max ?? ""}`).join(", ")],
      ["Backend", run.backend],
      ["Notes", run.notes.join(" ")],
    ]),
    "</section>",
  ];
}

function shapeOf({ data }: AuditRecord): string {
  const shape = data.kind === "table" ? "a table" : `${formatNumber(data.series)} series`;
  return `${counted(data.rows, "row")} by ${counted(data.columns.length, "modelled column")}, as ${shape}, with ${counted(data.gaps, "empty cell")}.`;
}

function setupFacts({ data, task, seed, mask, backtest, scales, version }: AuditRecord): string {
  const strokes = mask?.brushStrokes ? ` and ${mask.brushStrokes} brush strokes` : "";
  return facts([
    ["Task", task],
    ["Mask", mask && `${mask.spec}${strokes}: ${formatNumber(mask.hiddenCells)} cells hidden`],
    [
      "Split",
      backtest &&
        `Fitted on ${formatNumber(backtest.trainingRows)} rows; ${backtest.horizon} rows forecast from each of rows ${backtest.origins.join(", ")}`,
    ],
    [
      "Scaling",
      `Errors are divided by ${data.columns.map((name, index) => `${formatNumber(scales[index])} for ${name}`).join("; ")}`,
    ],
    ["Seed", String(seed)],
    ["Version", `Lacuna ${version}`],
  ]);
}

export function reportHtml(record: AuditRecord): string {
  const { data, leaderboard, runs } = record;
  const title = escapeMarkup(`Audit of ${data.name}`);
  return [
    '<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${title}</title><style>${REPORT_STYLE}</style></head><body><h1>${title}</h1>`,
    paragraph("subtitle", shapeOf(record)),
    leaderboard ? table(leaderboardTable(leaderboard)) : "",
    leaderboard?.disagreement ? paragraph("note", leaderboard.disagreement) : "",
    ...runs.flatMap((run) => summarySections(record, run)),
    ...runs.flatMap((run) => diagnostics(run, data.columns.length)),
    heading(2, "How it was tested"),
    setupFacts(record),
    record.task === "generate"
      ? ""
      : `<h2>What the scores mean</h2>${facts(Object.values(SCORES).map(({ title, meaning }) => [title, meaning]))}`,
    `<details><summary>The record as JSON</summary><pre>${escapeMarkup(JSON.stringify(summaryOf(record), null, 1))}</pre></details>`,
    "</body></html>\n",
  ]
    .filter(Boolean)
    .join("\n");
}
