import { Command, Option } from "commander";
import { fillTask } from "../library/fill.ts";
import type { Task } from "../models/contract.ts";
import { POINTS } from "../prepare/choices.ts";
import { IMPROPER_DRAWS, POOLING_ADVICE } from "../report/advice.ts";
import { examples } from "./examples.ts";
import { collect, formatOption, share, wholeNumber } from "./flag-values.ts";
import { addReadFlags, namesOf } from "./read-flags.ts";
import { addRunFlags } from "./run-flags.ts";
import { begin, type TaskFlags } from "./task.ts";

async function fill(task: Task, path: string, flags: TaskFlags): Promise<void> {
  const { input, options, terminal, deliver } = await begin(task, path, flags);
  const result = await fillTask(task, input, { ...options, allDraws: Boolean(flags.drawsOut) }, terminal);
  await deliver(result);
  if (!flags.drawsOut || result.drawCount === 1) return;
  terminal.say(POOLING_ADVICE);
  if (task === "impute" && !result.properDraws) terminal.say(IMPROPER_DRAWS);
}

function fillCommand(task: Task, description: string, ...lines: string[]): Command {
  const command = new Command(task)
    .description(description)
    .argument("<file>", "a table, a .lacuna project, or - for standard input")
    .option("-o, --output <file>", "write here instead of to standard output")
    .addOption(formatOption("as the input"))
    .option("--draws-out <file>", "write every draw, in the long layout of R's mice")
    .option("--save <file>", "keep the fitted model")
    .option("--save-project <file>", "keep the table, the choices and the fitted model, to open in the app")
    .option("--places <file>", "a table of each sensor's name, latitude and longitude")
    .option("--load <file>", "use a saved model, without training")
    .option("--train-longer <steps>", "first train the saved model for this many more steps", wholeNumber(1, 1e6))
    .addHelpText("after", examples(...lines.map((line) => `${task} ${line}`)))
    .action((path: string, flags: TaskFlags) => fill(task, path, flags));
  if (task !== "generate") {
    command
      .option("--with-original", "begin the draws with the incomplete table as .imp 0, as R's mice needs")
      .option("--flags", "add a column that marks each filled cell")
      .option("--interval <share>", "add columns for the central band that holds this share", share)
      .addOption(new Option("--point <value>", "what stands for a cell's draws (default: median)").choices(POINTS));
  }
  return addReadFlags(addRunFlags(command));
}

export function fillCommands(): Command[] {
  return [
    fillCommand(
      "impute",
      "write the same table with its gaps filled",
      "sensors.csv -o filled.csv --interval 0.9",
      "sensors.csv --model csdi --set trainSteps=500 --save model.lacuna -o filled.csv",
      "more-sensors.csv --load model.lacuna -o filled.csv",
    )
      .option("--keep-empty <column[:row]>", "leave these gaps empty, whatever the model says; repeatable", collect)
      .option("--max-gap <rows>", "leave every gap of more than so many rows empty", wholeNumber(0, 1e9)),
    fillCommand("forecast", "write the next rows, their time stamps continued", "sales.csv --horizon 28 -o next.csv")
      .option("--horizon <rows>", "how many rows to forecast", wholeNumber(1, 2000))
      .option("--known <columns>", "inputs known ahead, given in last rows whose other cells are empty", (list) =>
        namesOf([list]),
      )
      .option("--with-history", "write the table's own rows first"),
    fillCommand("generate", "write synthetic rows", "patients.csv --rows 500 -o synthetic.csv").option(
      "--rows <n>",
      "how many rows to generate",
      wholeNumber(1, 1e6),
    ),
  ];
}
