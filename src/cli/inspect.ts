import { Command } from "commander";
import { inspectTask } from "../library/inspect.ts";
import type { Inspection } from "../library/results.ts";
import type { Finding } from "../prepare/findings.ts";
import { counted } from "../table/wording.ts";
import { examples } from "./examples.ts";
import { addReadFlags, noteText, questionText } from "./read-flags.ts";
import { addRuleFlags } from "./run-flags.ts";
import { begin, type TaskFlags } from "./task.ts";

const separatorNames: Record<string, string> = {
  ",": "comma",
  ";": "semicolon",
  "\t": "tab",
  "|": "bar",
  " ": "space",
};

/** A file's text must not be able to steer the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}

function aligned(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => Math.min(row[column].length, 40))));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
}

function findingLines({ rules, suspects, scales }: Inspection): string[] {
  return Object.entries({ Rules: rules, Suspects: suspects, Scales: scales }).flatMap(
    ([title, findings]: [string, Finding[]]) =>
      findings.length === 0
        ? []
        : ["", title, ...findings.map(({ id, text, on }) => `  ${text} [${id}${on ? "" : ", off"}]`)],
  );
}

function report(summary: Inspection): string {
  const { time, columns, format, separator } = summary;
  const text = `${summary.encoding}, separated by ${separatorNames[separator] ?? separator}`;
  const facts = [
    [
      "Format",
      `${{ text, json: "JSON", parquet: "Parquet", xlsx: `xlsx, sheet ${summary.sheet}` }[format]}${summary.gzip ? ", gzip" : ""}`,
    ],
    ["Header", summary.headerLine === null ? "none" : `line ${summary.headerLine}`],
    ["Read as", summary.dataKind === "table" ? "a table" : `${summary.series.toLocaleString("en-US")} series`],
    [
      "Time",
      time
        ? `${time.columns.join(" + ") || "across the columns"}, from ${time.first} to ${time.last}, step: ${time.step}`
        : "none",
    ],
  ];
  const lines = [
    `${summary.name}: ${counted(summary.rows, "row")}, ${counted(columns.length, "column")}`,
    ...aligned(facts),
    "",
    ...aligned([
      ["Column", "Kind", "Missing", "Modelled"],
      ...columns.map(({ name, unit, kind, missing, modelled, reason }) => [
        unit ? `${name} (${unit})` : name,
        kind,
        String(missing),
        modelled ? "yes" : `no. ${reason}`,
      ]),
    ]),
    ...(summary.notes.length + summary.questions.length > 0 ? [""] : []),
    ...summary.notes.map(noteText),
    ...summary.questions.map(questionText),
    ...findingLines(summary),
  ];
  return lines.map(printable).join("\n");
}

export function inspectCommand(): Command {
  const command = new Command("inspect")
    .description("show how a file is read, and its rules and suspect values")
    .argument("<file>", "a table, a .lacuna project, or - for standard input")
    .option("--json", "print JSON")
    .addHelpText("after", examples("inspect sales.csv", "inspect sales.csv --date-order dmy --json"));
  return addReadFlags(addRuleFlags(command)).action(async (path: string, flags: TaskFlags & { json?: boolean }) => {
    const { input, options, terminal } = await begin("inspect", path, flags);
    const summary = await inspectTask(input, options, terminal);
    // A program that reads only the notes must still learn of the doubts.
    const notes = [...summary.notes.map(noteText), ...summary.questions.map(questionText)];
    process.stdout.write(`${flags.json ? JSON.stringify({ ...summary, notes }, null, 2) : report(summary)}\n`);
  });
}
