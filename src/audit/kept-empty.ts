/** Which gaps stay empty, column by column. */
import type { Dataset } from "../table/dataset.ts";
import type { Draws } from "../table/draws.ts";
import { isKeptEmpty } from "../table/kept-empty.ts";
import { overruled, type Ruling } from "../table/rulings.ts";

export interface KeptEmptyColumn {
  column: string;
  /** The file's own gaps; of those, the ones kept empty in the end, and the ones where the user differs from the model. */
  gaps: number;
  kept: number;
  overruled: number;
  /** Cells hidden for scoring, and those that the model would keep empty. They have values, so each is a mistake. */
  hidden: number;
  hiddenKept: number;
}

/** Undefined when neither the model nor the user has made such a judgement. */
export function keptEmptyColumns(
  data: Dataset,
  truth: Dataset | null,
  draws: Draws,
  rulings: readonly Ruling[] = [],
): KeptEmptyColumn[] | undefined {
  const final = overruled(truth ?? data, draws, rulings);
  if (!final.keptEmpty) return undefined;
  const columns = data.features.map(({ name }) => ({
    column: name,
    gaps: 0,
    kept: 0,
    overruled: 0,
    hidden: 0,
    hiddenKept: 0,
  }));
  for (const cell of draws.cells) {
    const counts = columns[cell % columns.length];
    const [proposed, kept] = [isKeptEmpty(draws, cell), isKeptEmpty(final, cell)];
    if (truth && !Number.isNaN(truth.values[cell])) {
      counts.hidden++;
      counts.hiddenKept += Number(proposed);
    } else {
      counts.gaps++;
      counts.kept += Number(kept);
      counts.overruled += Number(kept !== proposed);
    }
  }
  return columns.filter(({ gaps, hidden }) => gaps + hidden > 0);
}
