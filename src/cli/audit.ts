import { Command } from "commander";
import { auditTask } from "../library/audit.ts";
import { reportHtml } from "../report/html.ts";
import { type AuditRecord, sentenceOf, summaryOf, tablesOf, warningsOf } from "../report/record.ts";
import { leaderboardTable, type TextTable } from "../report/score-tables.ts";
import { examples } from "./examples.ts";
import { wholeNumber } from "./flag-values.ts";
import { writeOutputs } from "./output.ts";
import { addReadFlags } from "./read-flags.ts";
import { addRunFlags } from "./run-flags.ts";
import { begin, type TaskFlags } from "./task.ts";
import { aligned } from "./text-table.ts";

function textOf({ runs, leaderboard }: AuditRecord): string {
  const table = ({ head, rows }: TextTable): string =>
    aligned([head, ...rows.map((row) => row.map((cell) => (typeof cell === "string" ? cell : cell[0])))]);
  const verdicts = runs.map(({ assessment }) =>
    [sentenceOf(assessment), ...warningsOf(assessment).map(({ text }) => `  Warning: ${text}`)].join("\n"),
  );
  const tables = leaderboard ? [leaderboardTable(leaderboard)] : runs.flatMap(({ assessment }) => tablesOf(assessment));
  return [...verdicts, ...tables.map(table)].join("\n\n");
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
    .option("--load <file>", "audit a saved model, without training")
    .option("--places <file>", "the sensors' coordinates, for a spatial model")
    .option("--json", "print JSON")
    .option("--html <file>", "write a self-contained report")
    .addHelpText(
      "after",
      examples(
        "audit sensors.csv --mask block:0.2 --models gaussian,csdi --html report.html",
        "audit sales.csv --horizon 28 --json",
      ),
    )
    .action(audit);
  return addReadFlags(addRunFlags(command));
}
