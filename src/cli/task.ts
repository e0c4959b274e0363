/** All that the command adds to the library's tasks: flags become options, paths become bytes, and results become files. */
import { availableParallelism } from "node:os";
import { basename } from "node:path";
import { defaultWorkers } from "../engine/threads/pool.ts";
import { type Call, type NamedInput, optionNames, type RunOptions } from "../library/options.ts";
import type { Result, TableResult } from "../library/results.ts";
import { checkWritable, type Output, writeOutputs } from "./output.ts";
import { type ReadFlags, readBytes, readOptionsOf } from "./read-flags.ts";
import { type Terminal, terminalOf } from "./terminal.ts";

/** The flags that name files or need translating. Any other goes to the task's option of the same name. */
export interface TaskFlags extends ReadFlags {
  set?: RunOptions["settings"];
  rule?: string[];
  skipRule?: string[];
  workers?: number;
  format?: "csv" | "parquet";
  places?: string;
  load?: string;
  output?: string;
  drawsOut?: string;
  save?: string;
  saveProject?: string;
  html?: string;
}

interface Begun {
  input: NamedInput;
  options: RunOptions;
  terminal: Terminal;
  /** Writes the files that the flags ask for, then the notes not yet said. */
  deliver(result: TableResult & Partial<Result>): Promise<void>;
}

async function readNamed(path: string): Promise<NamedInput> {
  return { name: path === "-" ? "standard input" : basename(path), bytes: await readBytes(path) };
}

function isParquetPath(path: string | undefined): boolean {
  return /\.(parquet|parq|pq)$/i.test(path ?? "");
}

/** Unless it is given, the output's name decides, and a terminal gets text. Otherwise the input does. */
function formatOf({ format, output }: TaskFlags): TaskFlags["format"] {
  if (format) return format;
  if (isParquetPath(output)) return "parquet";
  return (output === undefined ? process.stdout.isTTY : /\.(csv|tsv|txt)$/i.test(output)) ? "csv" : undefined;
}

function outputsOf(result: TableResult & Partial<Result>, flags: TaskFlags): Output[] {
  const outputs: Output[] = [{ path: flags.output, chunks: [result.bytes] }];
  if (flags.drawsOut && result.drawChunks) outputs.push({ path: flags.drawsOut, chunks: result.drawChunks() });
  if (flags.save && result.save) outputs.push({ path: flags.save, chunks: [result.save()] });
  if (flags.saveProject && result.saveProject)
    outputs.push({ path: flags.saveProject, chunks: [result.saveProject()] });
  return outputs;
}

export async function begin(call: Call, path: string, flags: TaskFlags): Promise<Begun> {
  checkWritable([flags.output, flags.drawsOut, flags.save, flags.saveProject, flags.html]);
  const read = readOptionsOf(flags);
  const input = await readNamed(path);
  const terminal = terminalOf(flags.quiet);
  const options = {
    ...Object.fromEntries(Object.entries(flags).filter(([name]) => optionNames(call).includes(name))),
    read,
    format: formatOf(flags),
    settings: flags.set,
    rules: flags.rule,
    skipRules: flags.skipRule,
    workers: flags.workers ?? defaultWorkers(availableParallelism()),
    places: flags.places ? await readNamed(flags.places) : undefined,
    load: flags.load ? await readNamed(flags.load) : undefined,
  };
  const deliver: Begun["deliver"] = async (result) => {
    await writeOutputs(outputsOf(result, flags));
    result.notes.forEach(terminal.say);
    for (const path of [flags.drawsOut, result.format === "csv" ? flags.output : undefined].filter(isParquetPath))
      terminal.say(`${path} is CSV despite its name; \`lacuna convert\` makes Parquet of it.`);
  };
  return { input, options, terminal, deliver };
}
