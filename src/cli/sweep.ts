import { Command } from "commander";
import { sweepTask } from "../library/sweep.ts";
import { examples } from "./examples.ts";
import { wholeNumber } from "./flag-values.ts";
import { writeOutputs } from "./output.ts";
import { addReadFlags } from "./read-flags.ts";
import { addRunFlags } from "./run-flags.ts";
import { begin, type TaskFlags } from "./task.ts";

async function sweep(path: string, flags: TaskFlags): Promise<void> {
  const { input, options, terminal } = await begin("sweep", path, flags);
  const result = await sweepTask(input, options, terminal);
  await writeOutputs([{ path: flags.output, chunks: [result.csv()] }]);
  result.notes.forEach(terminal.say);
}

export function sweepCommand(): Command {
  const command = new Command("sweep")
    .description("score one setting of a model over a few values and seeds, as CSV")
    .argument("<file>", "a table, a .lacuna project, or - for standard input")
    .option("--setting <key>", "the setting; `lacuna models ID` lists them")
    .option("--values <list>", "its values, separated by commas", (list: string) =>
      list.split(",").map((value) => value.trim()),
    )
    .option("--seeds <n>", "runs of each value (default: 3)", wholeNumber(1, 100))
    .option("--mask <kind:share>", "what to hide, as in `lacuna audit`")
    .option("--horizon <rows>", "backtest forecasts of this many rows instead", wholeNumber(1, 2000))
    .option("--load <file>", "sweep a setting of sampling on a saved model, without training")
    .option("--places <file>", "the sensors' coordinates, for a spatial model")
    .option("-o, --output <file>", "write here instead of to standard output")
    .addHelpText("after", examples("sweep sensors.csv --model gaussian --setting window --values 2,8,24 -o sweep.csv"))
    .action(sweep);
  return addReadFlags(addRunFlags(command));
}
