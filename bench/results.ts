/** npm run bench:results -- [DATA_DIR [CASE...] [MODEL...]]: measures, then writes docs/results.md and the picker's standings. */

import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { models } from "../src/models/registry.ts";
import { suggestion } from "../src/suggest.ts";
import { CASES } from "./results/cases.ts";
import { measure } from "./results/measure.ts";
import { ANCHORED, readResults, writeResults } from "./results/measured.ts";
import { PAGE, pageOf } from "./results/page.ts";
import { STANDINGS, standingsOf } from "./results/standings.ts";

const [folder, ...names] = process.argv.slice(2);
const runs = models.flatMap(({ id, settings }) => ("anchor" in settings ? [{ id }, { id: id + ANCHORED }] : [{ id }]));
const known = [...CASES, ...runs].map(({ id }) => id);
const unknown = names.find((name) => !known.includes(name));
if (unknown) throw new Error(`There is no case or model "${unknown}"; ${suggestion(unknown, known)}`);

/** Those that were named, or all if none was. */
function chosen<Item extends { id: string }>(items: readonly Item[]): readonly Item[] {
  const named = items.filter(({ id }) => names.includes(id));
  return named.length > 0 ? named : items;
}

// With no data folder, the page is written from the figures that are kept.
for (const sample of folder ? chosen(CASES) : []) {
  for await (const [model, measured] of measure(folder, sample, (name) => chosen(runs).some(({ id }) => id === name))) {
    const { cases } = readResults();
    cases[sample.id] = { ...cases[sample.id], [model]: measured };
    writeResults({ machine: `${cpus()[0].model.trim()}, Node ${process.versions.node}`, cases });
    console.log(`${sample.id}: ${model} in ${measured.seconds.toFixed(0)} s`);
  }
}
writeFileSync(PAGE, pageOf(readResults()));
writeFileSync(STANDINGS, `${JSON.stringify(standingsOf(readResults()), null, 2)}\n`);
