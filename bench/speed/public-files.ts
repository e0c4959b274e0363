/** Public files with gaps made in them, and the first release to compare with. Both are named on the command line. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Papa from "papaparse";
import { createRandom } from "../../src/numeric/random.ts";

export const given: { data?: string; release?: string } = {};

const RELEASE = "8c32d2d";
const HIDDEN_SHARE = 0.2;

export class Skipped extends Error {}

export function publicFile(name: string): string {
  if (!given.data) throw new Skipped("it needs --data DIR, the folder of public data");
  return readFileSync(join(given.data, name), "utf8");
}

/** A fifth of the cells from column `first` on are emptied, in runs of `least` to `most` rows. */
function withRuns(text: string, rows: number, first: number, least: number, most: number): string {
  const [header, ...body] = Papa.parse<string[]>(text, { skipEmptyLines: true }).data.slice(0, rows + 1);
  const [random, columns] = [createRandom(1), header.length - first];
  for (let emptied = 0; emptied < HIDDEN_SHARE * body.length * columns; ) {
    const [length, column] = [least + random.integer(most - least + 1), first + random.integer(columns)];
    const start = random.integer(body.length - length + 1);
    for (const row of body.slice(start, start + length)) {
      emptied += Number(row[column] !== "");
      row[column] = "";
    }
  }
  return Papa.unparse([header, ...body], { newline: "\n" });
}

export const etth1Blocks = (): string => withRuns(publicFile("series/ETTh1.csv"), 4000, 1, 12, 36);
export const winePoints = (): string => withRuns(publicFile("tables/wine_quality_red.csv"), 1599, 0, 1, 1);

/** The release's command. Unless `--release` names a built copy, it is built from this repository's history, once. */
export function releaseCommand(): string {
  const folder = given.release ?? join(tmpdir(), `lacuna-${RELEASE}`);
  const command = join(folder, "dist/node/cli.js");
  if (existsSync(command)) return command;
  mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-x", "-C", folder], {
    input: execFileSync("git", ["archive", RELEASE], { maxBuffer: 2 ** 30 }),
  });
  execFileSync("npm", ["install", "--include=dev", "--ignore-scripts"], { cwd: folder });
  execFileSync("npm", ["run", "build:node"], { cwd: folder });
  return command;
}
