/** npm run bench:speed [-- ROW... --json --data DIR --release DIR]: each row sets our path beside its rival in one run. */
import { parseArgs } from "node:util";
import { given, Skipped } from "./speed/public-files.ts";
import { rows } from "./speed/rows.ts";

const { values, positionals } = parseArgs({
  options: { json: { type: "boolean" }, data: { type: "string" }, release: { type: "string" } },
  allowPositionals: true,
});
Object.assign(given, { data: values.data, release: values.release });
const unknown = positionals.find((name) => !(name in rows));
if (unknown) {
  console.error(`There is no row "${unknown}"; choose from ${Object.keys(rows).join(", ")}.`);
  process.exit(1);
}

const results: Record<string, object> = {};
for (const name of positionals.length > 0 ? positionals : Object.keys(rows)) {
  const { title, target, measure } = (await rows[name]()).row;
  try {
    const { met, summary, figures } = await measure();
    results[name] = { ...figures, target, met };
    if (!values.json) console.log(`${met ? "met   " : "MISSED"} ${title}: ${summary} (target: ${target})`);
  } catch (error) {
    if (!(error instanceof Skipped)) throw error;
    console.error(`skipped ${title}: ${error.message}.`);
  }
}
if (values.json) console.log(JSON.stringify(results, null, 2));
