/** What the descriptors of models with coupling layers share. No TensorFlow.js here. */
import type { Dataset } from "../../../../table/dataset.ts";
import { blocksSetting } from "../../../common/rows/settings.ts";
import { wholeSetting } from "../../../common/settings/declare.ts";
import type { Setting } from "../../../settings.ts";

export const couplingBlocks: Setting = {
  ...blocksSetting,
  hint: "Invertible blocks. Each moves one half of the columns, then the other.",
};

/** `byColumns` is what a width of 0 stands for. */
export function couplingWidth(byColumns: string): Setting {
  return wholeSetting("Width", 0, 1024, `Units in a hidden layer; 0 means ${byColumns}.`);
}

export function tooNarrow(title: string, { features }: Dataset): string | null {
  return features.length < 2 ? `${title} splits each row in two, so it needs at least two columns.` : null;
}
