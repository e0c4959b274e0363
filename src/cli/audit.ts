/** `lacuna audit`: hide values, or hold back the end, and score one model or several beside a baseline. */
import { Command } from "commander";
import { auditedTask, auditRuns, entrantsOf } from "../engine/results/compare.ts";
import type { Setup } from "../engine/setup.ts";
import { LacunaError } from "../errors.ts";
import { parseMask } from "../mask/spec.ts";
import { reportHtml } from "../report/html.ts";
import { type AuditRecord, sentenceOf, summaryOf, tablesOf, warningsOf } from "../report/record.ts";
import { leaderboardTable, type TextTable } from "../report/score-tables.ts";
import { examples } from "./examples.ts";
import { wholeNumber } from "./flag-values.ts";
import { readFit, readWork, type Work } from "./input.ts";
import { checkWritable, writeOutputs } from "./output.ts";
import { addReadFlags, type ReadFlags } from "./read-flags.ts";
import { withProgress } from "./report-progress.ts";
import { addRunFlags, type RunFlags, withFlags } from "./run-flags.ts";
import { aligned } from "./text-table.ts";
import { threadPool } from "./threads.ts";

interface AuditFlags extends ReadFlags, RunFlags {
  mask?: string;
  models?: string;
  ablation?: boolean;
  load?: string;
  places?: string;
  json?: boolean;
  html?: string;
}

function setupOf({ setup }: Work, flags: AuditFlags): Setup {
  const experiment = { ...setup.experiment, task: auditedTask(flags) ?? setup.experiment.task };
  return flags.mask ? { mask: parseMask(flags.mask), strokes: [], experiment } : { ...setup, experiment };
}

function textOf({ runs, leaderboard }: AuditRecord): string {
  const table = ({ head, rows }: TextTable): string =>
    aligned([head, ...rows.map((row) => row.map((cell) => (typeof cell === "string" ? cell : cell[0])))]);
  const verdicts = runs.map(({ assessment }) =>
    [sentenceOf(assessment), ...warningsOf(assessment).map(({ text }) => `  Warning: ${text}`)].join("\n"),
  );
  const tables = leaderboard ? [leaderboardTable(leaderboard)] : runs.flatMap(({ assessment }) => tablesOf(assessment));
  return [...verdicts, ...tables.map(table)].join("\n\n");
}

async function audit(path: string, flags: AuditFlags): Promise<void> {
  checkWritable([flags.html]);
  if (flags.load && (flags.models || flags.ablation))
    throw new LacunaError("--load audits one saved model; leave out --models and --ablation.");
  const work = await readWork(path, flags);
  const saved = flags.load ? await readFit(flags.load, work.data) : undefined;
  const base = setupOf(work, flags);
  const listed = flags.models?.split(",").map((id) => id.trim());
  const ids = listed ?? [saved?.trained.model ?? flags.model ?? base.experiment.model];
  const entrants = entrantsOf(ids, flags.set ?? {}, flags.ablation ?? false, (model, set) =>
    withFlags(base.experiment, { ...flags, model, set }),
  );
  const runtime = { backend: "wasm", pool: threadPool(flags.workers) } as const;
  const record = await withProgress(auditRuns(work, base, entrants, runtime, saved), flags.quiet);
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
    .option("--models <ids>", "compare several models, separated by commas")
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
