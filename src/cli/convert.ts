import { Command } from "commander";
import { convertTask } from "../library/inspect.ts";
import { examples } from "./examples.ts";
import { formatOption } from "./flag-values.ts";
import { addReadFlags } from "./read-flags.ts";
import { begin, type TaskFlags } from "./task.ts";

export function convertCommand(): Command {
  const command = new Command("convert")
    .description("write a file as clean UTF-8 CSV with ISO dates, or as Parquet")
    .argument("<file>", "a table, a .lacuna project, or - for standard input")
    .option("-o, --output <file>", "write here instead of to standard output")
    .addOption(formatOption("csv"))
    .option("--quiet", "print no notes")
    .addHelpText("after", examples("convert sales.csv > clean.csv", "convert sales.csv -o sales.parquet"));
  return addReadFlags(command).action(async (path: string, flags: TaskFlags) => {
    const { input, options, terminal, deliver } = await begin("convert", path, flags);
    await deliver(await convertTask(input, options, terminal));
  });
}
