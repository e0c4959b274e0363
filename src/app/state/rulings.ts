import { lab } from "./lab.ts";
import { getState, setState } from "./store.ts";

/** Overrules a run's word on a column's gaps, or on one of them, and keeps that with its fit. Null withdraws it. */
export async function overrule(
  id: number,
  column: string,
  row: number | undefined,
  keepEmpty: boolean | null,
): Promise<void> {
  const rulings = await lab.overrule(id, column, row, keepEmpty);
  const { runs, fits } = getState();
  const before = runs.find((run) => run.id === id)?.kept;
  if (!before) return;
  const kept = { ...before, rulings };
  setState({
    runs: runs.map((run) => (run.kept === before ? { ...run, kept } : run)),
    fits: fits.map((other) => (other === before ? kept : other)),
  });
}
