/** Times reading generated files and writing them back filled. Usage: npm run bench:read -- [MB] [SHAPE] */
import { createRandom } from "../src/numeric/random.ts";
import { range } from "../src/numeric/summary.ts";
import { gapsOf } from "../src/table/dataset.ts";
import { readTable } from "../src/table/read.ts";
import { formatIso } from "../src/table/time/format.ts";
import { toDataset } from "../src/table/to-dataset.ts";
import { writeFilled } from "../src/table/write.ts";
import { cpuClock } from "./cpu-clock.ts";

const megabytes = Number(process.argv[2] ?? 20);
const random = createRandom(1);

function numbers(count: number): string[] {
  return range(count).map(() => (random.uniform() < 0.1 ? "" : (100 * random.normal()).toFixed(3)));
}

function names(count: number): string[] {
  return range(count).map((column) => `x${column}`);
}

function time(row: number): string {
  return formatIso(Date.UTC(2020, 0, 1) + row * 60_000, true);
}

const shapes: Record<string, [header: string, line: (row: number) => string]> = {
  "time and 10 columns": [`time,${names(10)}`, (row) => `${time(row)},${numbers(10)}`],
  "time and 1 column": ["time,x", (row) => `${time(row)},${numbers(1)}`],
  "time and 300 columns": [`time,${names(300)}`, (row) => `${time(row)},${numbers(300)}`],
  "day first, decimal commas": [
    `time;${names(10).join(";")}`,
    (row) => `${time(row).replace(/(\d+)-(\d+)-(\d+)T/, "$3/$2/$1 ")};${numbers(10).join(";").replaceAll(".", ",")}`,
  ],
  "long layout": [
    "id,minute,variable,value",
    (row) => `${Math.floor(row / 500)},${Math.floor(row / 5) % 100},v${row % 5},${numbers(1)}`,
  ],
};

function fileOf(header: string, line: (row: number) => string): Uint8Array {
  const lines = [header];
  for (let size = 0; size < megabytes * 2 ** 20; size += lines[lines.length - 1].length + 1)
    lines.push(line(lines.length - 1));
  return new TextEncoder().encode(lines.join("\n"));
}

for (const [shape, [header, line]] of Object.entries(shapes)) {
  if (!shape.includes(process.argv[3] ?? "")) continue;
  const bytes = fileOf(header, line);
  const sinceReading = cpuClock();
  const table = await readTable(bytes, "bench.csv");
  const data = toDataset(table);
  const reading = sinceReading().toFixed(1);
  const cells = gapsOf(data);
  const sinceWriting = cpuClock();
  writeFilled(table, data, { cells, count: 1, values: new Float64Array(cells.length).fill(1.5) });
  console.log(
    `${shape}: ${table.rows} rows, read in ${reading} s, written in ${sinceWriting().toFixed(1)} s of CPU time`,
  );
}
