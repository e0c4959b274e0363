/** Chained equations with extremely randomised trees, as fits of Lacuna 0.1 hold them. */
import type { Draws } from "../../../../table/draws.ts";
import { Chain, type Teachers } from "../../../tables/mice/chain.ts";
import { extraTreesImputer, SWEEPS } from "../complete-table.ts";
import { blankDraws, type Drawer, writeDraw } from "../family.ts";

export interface ChainedState extends Teachers {
  seed: number;
  trees: number;
}

function familyOf(id: string, title: string, leastLeaf: number): Drawer<ChainedState> {
  return {
    id,
    candidates: [title],
    async *draw(state, request, random): AsyncGenerator<number, Draws[]> {
      const imputer = extraTreesImputer(state.trees, leastLeaf, state.seed);
      const chain = new Chain(request.data, { imputer, sweeps: SWEEPS, block: 1 }, state);
      const draws = blankDraws(request);
      for (let draw = 0; draw < draws.count; draw++) {
        for (const done of chain.run(random)) yield (draw + done) / draws.count;
        writeDraw(draws, draw, chain.values());
      }
      return [draws];
    },
  };
}

export const chainedForests = [
  familyOf("chained", "Chained forests", 1),
  familyOf("wide-chained", "Chained forests (wide leaves)", 5),
];
