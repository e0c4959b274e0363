/** npm run bench:results -- DATA_DIR [CASE...] [MODEL...]: measures, then writes docs/results.md. */
import { cpus } from "node:os";
import { models } from "../src/models/registry.ts";
import { CASES } from "./results/cases.ts";
import { measure } from "./results/measure.ts";
import { readResults, writeResults } from "./results/measured.ts";

const [folder, ...names] = process.argv.slice(2);
const chosen = <Item extends { id: string }>(items: readonly Item[]): readonly Item[] =>
  items.some(({ id }) => names.includes(id)) ? items.filter(({ id }) => names.includes(id)) : items;
for (const sample of chosen(CASES)) {
  for await (const [model, measured] of measure(folder, sample, (each) => chosen(models).includes(each))) {
    const { cases } = readResults();
    cases[sample.id] = { ...cases[sample.id], [model]: measured };
    writeResults({ machine: `${cpus()[0].model.trim()}, Node ${process.versions.node}`, cases });
    console.log(sample.id, model, JSON.stringify(measured));
  }
}
