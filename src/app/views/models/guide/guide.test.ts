import { readdirSync, readFileSync } from "node:fs";
import katex from "katex";
import { expect, it } from "vitest";
import { models } from "../../../../models/registry.ts";
import { FORECASTER_GUIDES } from "./forecasters.ts";
import { OWN_GUIDES } from "./own.ts";
import { SERIES_GUIDES } from "./series.ts";
import { TABLE_GUIDES } from "./tables.ts";

const GUIDES = { ...OWN_GUIDES, ...SERIES_GUIDES, ...FORECASTER_GUIDES, ...TABLE_GUIDES };
const VIEWS = "src/app/views/models";
const sourceOf = (folder) =>
  readdirSync(`${VIEWS}/${folder}`).map((file) => readFileSync(`${VIEWS}/${folder}/${file}`, "utf8"));

it.each(models.filter(({ id }) => readdirSync(VIEWS).includes(id)))("guides a reader through $id's view", ({ id }) => {
  const { parts, own, tex, order } = GUIDES[id];
  expect(parts[own]).toBeDefined();
  expect(katex.renderToString(tex, { strict: true })).toContain("<math");
  const source = [...sourceOf(id), ...sourceOf("common")].join();
  expect(Object.keys(order).filter((title) => !source.includes(title))).toEqual([]);
});
