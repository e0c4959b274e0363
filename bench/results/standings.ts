/** Each model's standing on the cards of the app's picker, from the measured figures alone. */
import type { Standings } from "../../src/app/panels/model-search.ts";
import { findModel } from "../../src/models/registry.ts";
import { mean } from "../../src/numeric/summary.ts";
import { CASES } from "./cases.ts";
import { ANCHORED, type Results } from "./measured.ts";

export const STANDINGS = new URL("../../src/app/panels/standings.json", import.meta.url);

export function standingsOf({ cases }: Results): Standings {
  const scores: Record<string, Record<string, number[]>> = {};
  for (const { id, task, kind } of CASES) {
    const rows = Object.entries(cases[id] ?? {}).filter(([name]) => !name.endsWith(ANCHORED));
    const best = Math.min(
      ...rows.map(([model, { filled }]) => (findModel(model).baseline && filled?.crps) || Infinity),
    );
    const own = scores[`${task} ${kind}`] ?? {};
    scores[`${task} ${kind}`] = own;
    for (const [model, { filled, generated }] of rows) {
      const score = filled?.crps ? filled.crps / best : generated?.toldApart;
      if (score) own[model] = [...(own[model] ?? []), score];
    }
  }
  const standing = (all: number[]): { score: number; files: number } => ({
    score: Number(Math.exp(mean(all.map(Math.log))).toFixed(2)),
    files: all.length,
  });
  return Object.fromEntries(
    Object.entries(scores).map(([key, byModel]) => [
      key,
      Object.fromEntries(Object.entries(byModel).map(([model, all]) => [model, standing(all)])),
    ]),
  );
}
