import { Command, InvalidArgumentError } from "commander";
import type { ClassAudit } from "../audit/classes.ts";
import { HELD_LABELS } from "../engine/run/trial.ts";
import { classifyTask, DEFAULT_CLASSIFIER } from "../library/classify.ts";
import { classTable, UNSCORED_CLASSES } from "../report/class-charts.ts";
import { examples } from "./examples.ts";
import { addReadFlags } from "./read-flags.ts";
import { addRunFlags } from "./run-flags.ts";
import { begin, type TaskFlags } from "./task.ts";
import { aligned } from "./text-table.ts";

function heldShare(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0 && Number(text) <= 0.5) return Number(text);
  throw new InvalidArgumentError("Use a share from 0 to 0.5.");
}

function scoresText(audit: ClassAudit): string {
  const { head, rows } = classTable(audit);
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "string" ? cell : `${cell[0]} (${cell[1]})`)));
  return `${audit.sentence}\n${aligned([head, ...cells])}`;
}

async function run(path: string, flags: TaskFlags): Promise<void> {
  const { input, options, terminal, deliver } = await begin("classify", path, flags);
  const result = await classifyTask(input, options, terminal);
  await deliver(result);
  terminal.say(result.scores ? scoresText(result.scores) : UNSCORED_CLASSES);
}

export function classifyCommand(): Command {
  const command = new Command("classify")
    .description("write class probabilities for each series")
    .argument("<file>", "a table of many series, a .lacuna project, or - for standard input")
    .option("-o, --output <file>", "write here instead of to standard output")
    .option("--holdout <share>", `the labels kept from the model, to score it (default: ${HELD_LABELS})`, heldShare)
    .option("--save <file>", "keep the fitted model")
    .option("--load <file>", "use a saved model, without training; the file needs no labels")
    .addHelpText("after", examples("classify stays.csv --label outcome -o risks.csv"))
    .action(run);
  for (const option of addRunFlags(command).options) {
    if (option.long === "--model") option.description = `a model that classifies (default: ${DEFAULT_CLASSIFIER})`;
    if (option.long === "--draws") option.description = "fillings of each candidate; the same as --set redraws=N";
    if (/calibrate|bounds/.test(option.flags)) option.hideHelp();
  }
  return addReadFlags(command);
}
