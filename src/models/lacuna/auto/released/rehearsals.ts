/** Examples for the anchored forests: known cells are hidden, the Gaussian fills them, and the truth is noted. */

import { hideCells } from "../../../../mask/hide.ts";
import type { Random } from "../../../../numeric/random.ts";
import { clamp } from "../../../../numeric/summary.ts";
import { type Dataset, gapsOf, withoutCells } from "../../../../table/dataset.ts";
import type { MixedAnchor } from "../../common/mixed-anchor.ts";
import type { OpenBlock } from "../../gaussian/fill.ts";
import { type Surroundings, surroundingsOf } from "./surroundings.ts";

export interface Example extends Surroundings {
  value: number;
}

const HIDDEN_SHARE = 0.15;
const HIDDEN_CELLS = 70_000;
/** Solving for the gaps costs their number times the square of the gaps in a window. */
const SOLVING_BUDGET = 1.2e9;
const ROUNDS = { fewest: 2, most: 12 };
const FEWEST_EXAMPLES = 10;

export class Rehearsals {
  private readonly examples: Example[][];

  /** `needed` marks the columns that will get a forest. */
  constructor(
    private readonly anchor: MixedAnchor,
    private readonly teacher: Dataset,
    private readonly related: number[][],
    private readonly needed: boolean[],
  ) {
    this.examples = needed.map(() => []);
  }

  /** A series is rehearsed in rounds, each with new gaps shaped like its own. Yields the share done. */
  *hideLikeGaps(effort: number, random: Random): Generator<number> {
    const { teacher } = this;
    const { blocks } = this.anchor;
    if (teacher.kind !== "series" || !this.needed.includes(true)) return;
    const cells = teacher.values.length;
    const share = HIDDEN_SHARE + ((1 - HIDDEN_SHARE) * gapsOf(teacher).length) / cells;
    const band = share * blocks[0].process.window * blocks[0].process.width;
    const affordable = Math.round(
      effort * Math.min(HIDDEN_CELLS / (HIDDEN_SHARE * cells), SOLVING_BUDGET / (share * cells * band ** 2)),
    );
    const rounds = clamp(affordable, ROUNDS.fewest, Math.ceil(effort * ROUNDS.most));
    for (let round = 0; round < rounds; round++) {
      const hidden = hideCells(teacher, { kind: "like-gaps", share: HIDDEN_SHARE }, random.fork(`round ${round}`));
      for (const done of this.rehearse(hidden, blocks)) yield (round + done) / rounds;
    }
  }

  /** Hands over a column's examples, or none if there are too few. A table's column is rehearsed now, all at once. */
  take(feature: number): Example[] {
    const { kind, values, features } = this.teacher;
    if (kind === "table" && this.needed[feature]) {
      const hidden = new Uint8Array(values.length);
      for (let cell = feature; cell < values.length; cell += features.length) hidden[cell] = 1;
      const own = this.anchor.blocksOf(feature);
      for (const steps = this.rehearse(hidden, own); !steps.next().done; );
    }
    const examples = this.examples[feature].splice(0);
    return examples.length < FEWEST_EXAMPLES ? [] : examples;
  }

  private *rehearse(hidden: Uint8Array, blocks: OpenBlock[]): Generator<number> {
    const data = withoutCells(this.teacher, hidden);
    const describe = surroundingsOf(data, yield* this.anchor.answer(data, blocks), this.related);
    this.teacher.values.forEach((value, cell) => {
      const feature = cell % this.needed.length;
      if (hidden[cell] && this.needed[feature] && !Number.isNaN(value))
        this.examples[feature].push(Object.assign(describe(cell), { value }));
    });
  }
}
