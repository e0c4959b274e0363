import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { afterAll, afterEach, expect, it, vi } from "vitest";
import { program } from "../library/caller.ts";
import { openWork } from "../library/work.ts";
import { convertCommand } from "./convert.ts";
import { inspectCommand } from "./inspect.ts";
import { addReadFlags, readBytes, readOptionsOf } from "./read-flags.ts";

const folder = mkdtempSync(join(tmpdir(), "lacuna-"));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

function file(text: string) {
  const path = join(folder, "in.csv");
  writeFileSync(path, text, "latin1");
  return path;
}

async function output(command: Command, ...words: string[]) {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  await command.parseAsync(words, { from: "user" });
  return write.mock.calls.map(([text]) => Buffer.from(text).toString()).join("");
}

it("turns flags into options, and no flags into none", () => {
  const optionsOf = (line: string) =>
    readOptionsOf(addReadFlags(new Command()).parse(line.split(" ").filter(Boolean), { from: "user" }).opts());
  expect(optionsOf("")).toEqual({});
  expect(
    optionsOf(
      '--separator tab --header none --no-units-row --time none --id a,"b,c" --kind x=y=text --missing -999 --long k,v',
    ),
  ).toEqual({
    separator: "\t",
    headerLine: null,
    unitsRow: false,
    timeColumns: [],
    idColumns: ["a", "b,c"],
    kinds: { "x=y": "text" },
    missing: ["-999"],
    long: { variable: "k", value: "v" },
  });
  expect(() => optionsOf("--header top")).toThrow(/--header takes a whole number/);
});

it("names a missing file and a folder", async () => {
  await expect(readBytes(join(folder, "gone.csv"))).rejects.toThrow(/no file .*gone.csv/);
  await expect(readBytes(folder)).rejects.toThrow(/is a folder/);
});

it("stops at a question with the flag that answers it", async () => {
  const path = file("date,x\n01/02/2024,1\n01/03/2024,2\n");
  await expect(output(convertCommand(), path)).rejects.toThrow(/--date-order mdy for 2024-01-02/);
  expect(await output(convertCommand(), path, "--date-order", "dmy")).toBe("date,x\n2024-02-01,1\n2024-03-01,2\n");
});

it("stops at a doubtful code page only when converting", async () => {
  const path = file("town,x\n\xcc\xee\xf1\xea\xe2\xe0,1\nb,2\nc,4\n");
  expect((await openWork(readFileSync(path), {}, program())).table.rows).toBe(3);
  await expect(output(convertCommand(), path)).rejects.toThrow(/--encoding windows-1251 for "Москва"/);
});

it("inspects a file", async () => {
  const path = file("date;x\n2024-01-02;\n2024-01-01;1,5\n");
  expect(JSON.parse(await output(inspectCommand(), path, "--json"))).toMatchObject({
    rows: 2,
    encoding: "utf-8",
    separator: ";",
    columns: [
      { name: "date", kind: "time", missing: 0 },
      { name: "x", kind: "number", missing: 1 },
    ],
    time: { columns: ["date"], first: "2024-01-01", last: "2024-01-02", step: "day" },
  });
  expect(await output(inspectCommand(), path)).toMatch(/x +number +1 +yes/);
});
