/** `npm run bench:mice -- DATA_DIR [DRAWS]`: mice-cart against R's mice (Debian's r-cran-mice and r-cran-rpart) on the same cells. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";
import { scoreDraws } from "../src/audit/scores.ts";
import { fillWith, fitModel, openModel, resultOf } from "../src/models/apply.ts";
import type { Model } from "../src/models/contract.ts";
import { miceCart } from "../src/models/tables/mice/index.ts";
import { createRandom } from "../src/numeric/random.ts";
import { median, range } from "../src/numeric/summary.ts";
import { Codec, fitCoding } from "../src/prepare/coding.ts";
import { columnOf, type Dataset, datasetOf, gapsOf, withoutCells } from "../src/table/dataset.ts";
import type { Draws } from "../src/table/draws.ts";
import { cpuClock } from "./cpu-clock.ts";

const CASES = [
  { file: "wine_quality_red.csv", mask: "point" },
  { file: "concrete.csv", mask: "mar" },
  { file: "breast_cancer_diagnostic.csv", mask: "point" },
  { file: "letter.csv", mask: "point" },
];
const MOST_ROWS = 3000;

function readRows(path: string): string[][] {
  return Papa.parse<string[]>(readFileSync(path, "utf8"), { skipEmptyLines: true }).data;
}

function readNumbers(path: string): Dataset {
  const [header, ...rows] = readRows(path).slice(0, MOST_ROWS + 1);
  const kept = range(header.length).filter((column) => rows.every((row) => Number.isFinite(Number(row[column]))));
  return datasetOf(
    "table",
    kept.map((column) => `x${column}`),
    rows.flatMap((row) => kept.map((column) => Number(row[column]))),
  );
}

/** A fifth of the cells. Under "mar" the first column stays whole, and its high rows lose three times as much. */
function hide(truth: Dataset, mask: string): Dataset {
  const [random, width, driver] = [createRandom(1), truth.features.length, columnOf(truth, 0)];
  const middle = median(driver);
  const chance = (cell: number): number => {
    if (mask === "point") return 0.2;
    return cell % width === 0 ? 0 : driver[Math.floor(cell / width)] > middle ? 0.3 : 0.1;
  };
  return withoutCells(
    truth,
    Uint8Array.from(truth.values, (_, cell) => Number(random.uniform() < chance(cell))),
  );
}

async function runOurs(data: Dataset, count: number): Promise<{ draws: Draws; seconds: number }> {
  const [model, goal] = [miceCart as Model, { task: "impute", horizon: 0 } as const];
  const elapsed = cpuClock();
  const trained = await resultOf(
    fitModel(model, data, { ...goal, settings: model.presets.paper, random: createRandom(2) }),
  );
  const request = { ...goal, data, cells: gapsOf(data), draws: count };
  const draws = await resultOf(fillWith(await openModel(model, trained), request, createRandom(3)));
  return { draws, seconds: elapsed() };
}

function runR(data: Dataset, count: number): { draws: Draws; seconds: number } {
  const folder = mkdtempSync(join(tmpdir(), "lacuna-bench-"));
  try {
    const [input, output, width] = [join(folder, "in.csv"), join(folder, "out.csv"), data.features.length];
    const lines = range(data.rows).map((row) => data.values.subarray(row * width, (row + 1) * width).join());
    writeFileSync(
      input,
      `${data.features.map(({ name }) => name).join()}\n${lines.join("\n").replaceAll("NaN", "NA")}\n`,
    );
    const script = fileURLToPath(new URL("mice.R", import.meta.url));
    const seconds = Number(execFileSync("Rscript", [script, input, output, String(count)], { encoding: "utf8" }));
    const [tables, cells] = [readRows(output).flat().map(Number), gapsOf(data)];
    const values = new Float64Array(cells.length * count).map(
      (_, at) => tables[(at % count) * data.values.length + cells[Math.floor(at / count)]],
    );
    return { draws: { cells, count, values }, seconds };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [directory, count = "3"] = process.argv.slice(2);
if (!directory) throw new Error("Give the folder that holds tables/: npm run bench:mice -- DATA_DIR [DRAWS]");
console.log("| Table | CRPS | R's CRPS | CPU seconds | R's | Times faster |\n| --- | --- | --- | --- | --- | --- |");
for (const { file, mask } of CASES) {
  const raw = readNumbers(join(directory, "tables", file));
  // R drops predictors that look collinear, as columns of very different scales do.
  const truth = new Codec(fitCoding(raw, false), raw.features).encode(raw);
  const data = hide(truth, mask);
  const runs = [await runOurs(data, Number(count)), runR(data, Number(count))];
  const scores = runs.map(({ draws }) => scoreDraws(truth, draws).crps?.toFixed(4));
  const seconds = runs.map((run) => run.seconds.toFixed(2));
  console.log(`| ${[file, ...scores, ...seconds, (runs[1].seconds / runs[0].seconds).toFixed(1)].join(" | ")} |`);
}
