/** npm run bench:papers -- DATA_DIR [MODEL...] [--json]: each model beside its paper's figure. */
import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { messageOf } from "../src/errors.ts";
import type { Benchmark, PaperRow } from "./papers/row.ts";

/** One module per model, loaded when its turn comes. */
const ids = readdirSync(new URL("papers/models", import.meta.url)).map((file) => file.replace(/\.ts$/, ""));
const load = (id: string): Promise<{ benchmark: Benchmark }> => import(`./papers/models/${id}.ts`);

function describe({ setting, measure, ours, baseline, ablation, paper, differences }: PaperRow): string {
  const figure = (value: number): string => String(Number(value.toPrecision(4)));
  const others = [baseline, ablation].flatMap((other) => (other ? [`${other.label} ${figure(other.value)}`] : []));
  const figures = [`ours ${figure(ours)}`, ...others, ...(paper === null ? [] : [`paper ${paper}`])];
  return `  ${setting}, ${measure}: ${figures.join("; ")}${differences ? `\n    ${differences}` : ""}`;
}

const { values, positionals } = parseArgs({ options: { json: { type: "boolean" } }, allowPositionals: true });
const [folder, ...chosen] = positionals;
try {
  if (!folder || chosen.some((id) => !ids.includes(id))) {
    throw new Error(`Give the data folder, then any of: ${ids.join(", ")}.`);
  }
  const results: Record<string, PaperRow[]> = {};
  for (const id of chosen.length > 0 ? chosen : ids) {
    results[id] = [];
    if (!values.json) console.log(id);
    for await (const row of (await load(id)).benchmark(folder)) {
      results[id].push(row);
      if (!values.json) console.log(describe(row));
    }
  }
  if (values.json) console.log(JSON.stringify(results, null, 2));
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
