/** Shorthands for the tests of reading and writing. In an input, " / " separates lines. */
import { strToU8, zipSync } from "fflate";
import { range } from "../numeric/summary.ts";
import { type Dataset, gapsOf } from "./dataset.ts";
import type { Draws } from "./draws.ts";
import type { ReadOptions } from "./options.ts";
import { writeClean } from "./output/clean.ts";
import { readTable, type Table } from "./read.ts";

export function bytesOf(text: string): Uint8Array {
  return new TextEncoder().encode(text.replaceAll(" / ", "\n"));
}

export function read(input: string | Uint8Array, options?: ReadOptions): Promise<Table> {
  return readTable(typeof input === "string" ? bytesOf(input) : input, "test.csv", options);
}

export function oneLine(text: string): string {
  return text.replace(/\n$/, "").replaceAll("\n", " / ");
}

export async function clean(input: string | Uint8Array, options?: ReadOptions): Promise<string> {
  return oneLine([...writeClean(await read(input, options))].join(""));
}

/** The same draws for every gap. */
export function drawsFor(data: Dataset, ...values: number[]): Draws {
  const cells = gapsOf(data);
  return { cells, count: values.length, values: Float64Array.from([...cells].flatMap(() => values)) };
}

/** An xlsx file of up to three columns. A cell that begins with @ is a date, in Excel days. */
export function workbook(sheets: Record<string, string>): Uint8Array {
  const names = Object.keys(sheets);
  const cell = (text: string, at: string): string => {
    if (text.startsWith("@")) return `<c r="${at}" s="1"><v>${text.slice(1)}</v></c>`;
    return Number.isNaN(+text)
      ? `<c r="${at}" t="inlineStr"><is><t>${text}</t></is></c>`
      : text && `<c r="${at}"><v>${text}</v></c>`;
  };
  const rows = (text: string): string[] =>
    text.split(" / ").map(
      (line, row) =>
        `<row r="${row + 1}">${line
          .split(",")
          .map((each, column) => cell(each, "ABC"[column] + (row + 1)))
          .join("")}</row>`,
    );
  const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const files = {
    "xl/workbook.xml": `<workbook xmlns:r="${type}"><sheets>${names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="r${at}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, at) => `<Relationship Id="r${at}" Type="${type}/worksheet" Target="worksheets/sheet${at}.xml"/>`).join("")}<Relationship Id="s" Type="${type}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at}.xml`,
        `<worksheet><sheetData>${rows(sheets[name]).join("")}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)])));
}

/** Comma-separated text from a function of the row for each column. */
export function table(rows: number, columns: Record<string, (row: number) => string | number>): string {
  const line = (row: number): string =>
    Object.values(columns)
      .map((cell) => cell(row))
      .join();
  return [Object.keys(columns).join(), ...range(rows).map(line)].join("\n");
}
