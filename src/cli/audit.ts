import { Command } from "commander";
import { auditTask } from "../library/audit.ts";
import { reportHtml } from "../report/html.ts";
import { pooledTable, shiftSentence } from "../report/pooled-table.ts";
import {
  type AuditedRun,
  type AuditRecord,
  creditIn,
  judgementOf,
  sentenceOf,
  summaryOf,
  tablesOf,
  warningsOf,
} from "../report/record.ts";
import { leaderboardTable, type TextCell, type TextTable } from "../report/score-tables.ts";
import { checkLines, columnLines, type Line, tallyOf } from "../report/verdict-words.ts";
import { examples } from "./examples.ts";
import { collect, wholeNumber } from "./flag-values.ts";
import { writeOutputs } from "./output.ts";
import { addReadFlags } from "./read-flags.ts";
import { addRunFlags } from "./run-flags.ts";
import { begin, type TaskFlags } from "./task.ts";
import { aligned } from "./text-table.ts";

/** With `asides`, a cell's interval follows it in brackets. */
function tableText({ head, rows }: TextTable, asides = false): string {
  const cellText = (cell: TextCell): string =>
    typeof cell === "string" ? cell : asides ? `${cell[0]} (${cell[1]})` : cell[0];
  return aligned([head, ...rows.map((row) => row.map(cellText))]);
}

function listText(heading: string, lines: Line[]): string[] {
  const rows = lines.map(({ status, title, text }) => [`  ${status}`, `${title} ${text}`]);
  return rows.length > 0 ? [`${heading}: ${tallyOf(lines)}\n${aligned(rows)}`] : [];
}

function runText({ assessment, pooled = [] }: AuditedRun, alone: boolean): string[] {
  const { headline, checks, columns } = judgementOf(assessment);
  const warnings = warningsOf(assessment).map(({ text }) => `  Warning: ${text}`);
  const offer = creditIn(assessment).offersAnchor
    ? ["  With --set anchor=true, the network would start from a simple model's answer."]
    : [];
  // The warnings have already said why a check failed.
  const briefly = checks.map((check) =>
    check.warnings.length > 0 ? { ...check, text: "See the warning above." } : check,
  );
  return [
    [sentenceOf(assessment), `  ${headline}.`, ...warnings, ...offer].join("\n"),
    ...(alone ? [...listText("Checks", checkLines(briefly)), ...listText("Each column", columnLines(columns))] : []),
    ...(alone ? tablesOf(assessment).map((table) => tableText(table)) : []),
    ...pooled.map((own) =>
      [own.title, tableText(pooledTable(own), true), shiftSentence(own), ...own.cautions].filter(Boolean).join("\n"),
    ),
  ];
}

function textOf({ runs, leaderboard }: AuditRecord): string {
  const ranking = leaderboard ? [tableText(leaderboardTable(leaderboard))] : [];
  return [...runs.flatMap((run) => runText(run, !leaderboard)), ...ranking].join("\n\n");
}

async function audit(path: string, flags: TaskFlags & { json?: boolean }): Promise<void> {
  const { input, options, terminal } = await begin("audit", path, flags);
  const record = await auditTask(input, options, terminal);
  const printed = flags.json ? JSON.stringify(summaryOf(record), null, 2) : textOf(record);
  await writeOutputs([
    ...(flags.html ? [{ path: flags.html, chunks: [reportHtml(record)] }] : []),
    { path: undefined, chunks: [`${printed}\n`] },
  ]);
}

export function auditCommand(): Command {
  const command = new Command("audit")
    .description("score models on values kept from them, beside a baseline")
    .argument("<file>", "a table, a .lacuna project, or - for standard input")
    .option("--mask <kind:share>", "what to hide: point, block, blackout, tail, mar, mnar, like-gaps or none")
    .option("--horizon <rows>", "backtest forecasts of this many rows instead", wholeNumber(1, 2000))
    .option("--rows <n>", "audit this many generated rows instead", wholeNumber(1, 1e6))
    .option("--models <ids>", "compare several models, separated by commas", (ids: string) =>
      ids.split(",").map((id) => id.trim()),
    )
    .option("--ablation", "also run each model with its own idea switched off")
    .option("--pool <analysis>", 'pool "y", "y by group" or "y ~ a + b" over the draws; repeatable', collect)
    .option("--shift <column=amount>", "also pool with this added to the column's imputed values")
    .option("--max-gap <rows>", "judge the table with every longer gap left empty", wholeNumber(0, 1e9))
    .option("--load <file>", "audit a saved model, without training")
    .option("--places <file>", "the sensors' coordinates, for a spatial model")
    .option("--json", "print JSON")
    .option("--html <file>", "write a self-contained report")
    .addHelpText(
      "after",
      examples(
        "audit sensors.csv --mask block:0.2 --models gaussian,csdi --html report.html",
        "audit sales.csv --horizon 28 --json",
        "audit penguins.csv --pool mass~flipper+sex --shift mass=-200",
      ),
    )
    .action(audit);
  return addReadFlags(addRunFlags(command));
}
