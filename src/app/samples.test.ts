import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { openSource } from "../engine/source.ts";
import { SAMPLES } from "./samples.ts";

const built = (name) => ({ name, bytes: readFileSync(`dist/app/samples/${name}`) });

it.each(SAMPLES)("$file is in the build, and reads with no question", async ({ file, title, column, places }) => {
  const { table, data } = await openSource({ ...built(file), options: {}, places: places && built(places) });
  expect(table.questions).toEqual([]);
  expect(data.kind).toBe(/a table|images/.test(title) ? "table" : "series");
  if (column) expect(data.features.map(({ name }) => name)).toContain(column);
  if (places) expect(data.places).not.toContain(null);
});
