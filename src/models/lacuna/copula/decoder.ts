/** The trained networks, as one answer for each gap. */
import { Parameters, readAll } from "../../../tensor/index.ts";
import type { Gap } from "./gaps.ts";
import { categoryStarts } from "./layout.ts";
import { buildNetwork, inputsOf, type Network } from "./network.ts";
import { SCORES } from "./quantiles.ts";
import type { CopulaState } from "./types.ts";

/** A number's ascending quantiles, or a category's chances. */
export type Shape = number[];

function reweighted(chances: number[], logits: Float32Array): Shape {
  const most = Math.max(...logits);
  const raw = chances.map((chance, category) => chance * Math.exp(Math.max(logits[category] - most, -50)));
  const total = raw.reduce((a, b) => a + b);
  return raw.map((chance) => chance / total);
}

export class OpenDecoder {
  private readonly store: Parameters;
  private readonly networks: Network[];
  private readonly starts: number[];
  private readonly taught: boolean[];

  constructor({ decoder, layout }: CopulaState) {
    this.starts = categoryStarts(layout);
    this.taught = decoder?.taught ?? [];
    this.store = Parameters.from(Object.assign({}, ...(decoder?.folds ?? []).map(({ weights }) => weights)));
    const categories = this.starts[layout.columns.length];
    this.networks = decoder?.folds.map((_, fold) => buildNetwork(this.store, fold, decoder, categories)) ?? [];
  }

  /** The folds' mean, quantile by quantile. */
  async shapesOf(gaps: Gap[]): Promise<Shape[]> {
    const { networks, starts, taught } = this;
    const shapes = gaps.map(({ feature, chances }) => (chances ?? SCORES).map((own) => (taught[feature] ? 0 : own)));
    const quantiles = new Float64Array(SCORES.length);
    for (const network of networks) {
      const { shifts, logits } = await readAll<string>(() => network(inputsOf(gaps)));
      gaps.forEach(({ feature, chances }, row) => {
        if (!taught[feature]) return;
        const from = row * starts[starts.length - 1] + starts[feature];
        for (let at = 0; at < SCORES.length; at++) quantiles[at] = SCORES[at] + shifts[row * SCORES.length + at];
        const own = chances ? reweighted(chances, logits.subarray(from, from + chances.length)) : quantiles.sort();
        for (let at = 0; at < own.length; at++) shapes[row][at] += own[at] / networks.length;
      });
    }
    return shapes;
  }

  dispose(): void {
    this.store.dispose();
  }
}
