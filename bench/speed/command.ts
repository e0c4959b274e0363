/** Runs the built command on made-up files, for the rows that time a whole file. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { csvOf } from "../../src/synthetic/csv.ts";
import { waves, withGaps } from "../../src/testing/data.ts";

const REPORT_MEMORY = "process.on('exit',()=>console.error('maxRSS',process.resourceUsage().maxRSS))";

export interface Usage {
  seconds: number;
  megabytes: number;
  output: string;
}

function lacuna(words: string[], command = "dist/node/cli.js"): Usage {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", `data:text/javascript,${REPORT_MEMORY}`, command, ...words],
    { encoding: "utf8", maxBuffer: 2 ** 30 },
  );
  if (status !== 0) throw new Error(stderr);
  const kilobytes = Math.max(...[...stderr.matchAll(/maxRSS (\d+)/g)].map((match) => Number(match[1])));
  return { seconds: (performance.now() - start) / 1000, megabytes: kilobytes / 1024, output: stdout };
}

function inFolder<Result>(work: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "lacuna-bench-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs a task on a file that holds `text`. */
export function onFile(text: string, [task, ...flags]: string[], command?: string): Usage {
  return inFolder((folder) => {
    writeFileSync(join(folder, "data.csv"), text);
    return lacuna([task, join(folder, "data.csv"), ...flags], command);
  });
}

/** Fills a file of 7 columns with a fifth of its cells empty, by a fitted model, from start-up to the last byte. */
export type Fill = (rows: number, ...flags: string[]) => Usage;

export function withFitted<Result>(fitFlags: string[], work: (fill: Fill) => Result): Result {
  const impute: Fill = (rows, ...flags) => onFile(csvOf(withGaps(waves(rows, 7), 0.2)), ["impute", ...flags]);
  return inFolder((folder) => {
    const model = join(folder, "model.lacuna");
    impute(1000, ...fitFlags, "--draws", "1", "--save", model);
    return work((rows, ...flags) => impute(rows, "--load", model, ...flags));
  });
}

/** How well it was trained does not change how long it takes to draw. */
export const UNTRAINED_CSDI = ["--model", "csdi", "--set", "trainSteps=20"];
