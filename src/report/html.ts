/** The audit as one HTML file that needs nothing else and runs no script. */
import { formatNumber } from "../chart/format.ts";
import type { TitledChart } from "../chart/spec.ts";
import { chartSvg, escapeMarkup as text } from "../chart/svg.ts";
import { range } from "../numeric/summary.ts";
import { FILLED_TABLE_ADVICE, IMPROPER_DRAWS } from "./advice.ts";
import { calibrationChart, densityChart, dynamicsCharts, errorChart, truthChart } from "./audit-charts.ts";
import { classCharts } from "./class-charts.ts";
import { generatedCharts, generatedColumnCharts } from "./generated-charts.ts";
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
import { leaderboardTable, SCORES, type TextCell, type TextTable } from "./score-tables.ts";
import { REPORT_STYLE } from "./style.ts";
import { checkLines, columnLines, type Line, tallyOf } from "./verdict-words.ts";

const MOST_CHARTED_COLUMNS = 12;

const paragraph = (kind: string, words: string): string => `<p class="${kind}">${text(words)}</p>`;

function facts(entries: [term: string, value: string | null | false][]): string {
  return `<dl>${entries.map(([term, value]) => (value ? `<dt>${text(term)}</dt><dd>${text(value)}</dd>` : "")).join("")}</dl>`;
}

function table({ title, hint, head, rows }: TextTable): string {
  const cell = (content: TextCell): string =>
    `<td>${typeof content === "string" ? text(content) : `${text(content[0])}<small>${text(content[1])}</small>`}</td>`;
  const lines = [head.map((name) => `<th>${text(name)}</th>`), ...rows.map((row) => row.map(cell))];
  return `<h3>${text(title)}</h3><div class="scroll"><table>${lines.map((line) => `<tr>${line.join("")}</tr>`).join("")}</table></div>${paragraph("hint", hint)}`;
}

function figure(chart: TitledChart): string {
  const inks = new Map(chart.marks.flatMap(({ label, ink }) => (label ? [[label, ink]] : [])));
  const keys = [...inks].map(
    ([label, ink]) => `<span class="key"><i style="background:var(--${ink})"></i>${text(label)}</span>`,
  );
  return `<figure><h3>${text(chart.title)}</h3>${keys.join(" ")}${chartSvg(chart, 330, 210)}<figcaption>${text(chart.hint)}</figcaption></figure>`;
}

function list(heading: string, lines: Line[]): string {
  const items = lines.map(
    ({ grade, status, title, text: detail }) =>
      `<li><b class="${grade}">${status}</b><span>${text(title)} <small>${text(detail)}</small></span></li>`,
  );
  return lines.length > 0 ? `<h3>${heading} <small>${tallyOf(lines)}</small></h3><ul>${items.join("")}</ul>` : "";
}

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

function runSection(run: AuditedRun, width: number): string {
  const { assessment } = run;
  const { grade, headline, checks, columns } = judgementOf(assessment);
  const charts = chartsOf(assessment, range(Math.min(width, MOST_CHARTED_COLUMNS))).filter((chart) => chart !== null);
  const classes = classAuditOf(assessment);
  if (classes) charts.unshift(...classCharts(classes));
  const disagreement =
    assessment.task === "impute" || assessment.task === "forecast" ? assessment.audit.disagreement : null;
  return [
    `<h2>${text(run.title)}</h2>`,
    paragraph(`headline ${grade}`, headline),
    paragraph("verdict", sentenceOf(assessment)),
    list("Checks", checkLines(checks)),
    list("Each column", columnLines(columns)),
    disagreement ? paragraph("note", disagreement) : "",
    ...tablesOf(assessment).map(table),
    ...inference(run),
    `<div class="charts">${charts.map(figure).join("")}</div>`,
    width > MOST_CHARTED_COLUMNS ? paragraph("hint", `Charts are of the first ${MOST_CHARTED_COLUMNS} columns.`) : "",
    "<h3>How it was run</h3>",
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
  ].join("\n");
}

function setupFacts({ data, task, seed, mask, backtest, scales, version }: AuditRecord): string {
  const strokes = mask?.brushStrokes ? ` and ${mask.brushStrokes} brush strokes` : "";
  const shape = data.kind === "table" ? "a table" : `${formatNumber(data.series)} series`;
  return facts([
    [
      "Data",
      `${formatNumber(data.rows)} rows by ${data.columns.length} modelled columns, as ${shape}, with ${formatNumber(data.gaps)} gaps`,
    ],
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
  const title = text(`Audit of ${data.name}`);
  return [
    '<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${title}</title><style>${REPORT_STYLE}</style></head><body><h1>${title}</h1>`,
    setupFacts(record),
    leaderboard ? table(leaderboardTable(leaderboard)) : "",
    leaderboard?.disagreement ? paragraph("note", leaderboard.disagreement) : "",
    ...runs.map((run) => runSection(run, data.columns.length)),
    record.task === "generate"
      ? ""
      : `<h2>What the scores mean</h2>${facts(Object.values(SCORES).map(({ title, meaning }) => [title, meaning]))}`,
    `<details><summary>The record as JSON</summary><pre>${text(JSON.stringify(summaryOf(record), null, 1))}</pre></details>`,
    "</body></html>\n",
  ].join("\n");
}
