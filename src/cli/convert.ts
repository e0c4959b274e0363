import { pipeline } from "node:stream/promises";
import { Command } from "commander";
import { writeClean } from "../table/output/clean.ts";
import { examples } from "./examples.ts";
import { addReadFlags, type ReadFlags, readInput } from "./read-flags.ts";

export function convertCommand(): Command {
  const command = new Command("convert")
    .description("print a file as clean UTF-8 CSV with ISO dates")
    .argument("<file>", "a table, a .lacuna project, or - for standard input")
    .option("--quiet", "print no notes")
    .addHelpText("after", examples("convert sales.csv > clean.csv"));
  return addReadFlags(command).action(async (path: string, flags: ReadFlags) => {
    const { table } = await readInput(path, flags, { rewrites: true });
    await pipeline(writeClean(table), process.stdout, { end: false }).catch((error: NodeJS.ErrnoException) => {
      // A reader such as `head` may stop early.
      if (error.code !== "EPIPE") throw error;
    });
  });
}
