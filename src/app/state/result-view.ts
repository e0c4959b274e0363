/** What the Result view shows. Its chart, list and grid share the one selection. */
import { create } from "zustand";
import type { Extent } from "../../report/lanes.ts";
import type { Filled } from "../../table/filled.ts";
import type { Stretch } from "../../table/rulings.ts";
import { getState, setState, useStore } from "./store.ts";

export interface Selected extends Stretch {
  /** The others bring it into sight. */
  by: "chart" | "list" | "grid";
}

interface ResultView {
  selected: Selected | null;
  /** What the chart shows of the series at `group`; null for its opening stretch. */
  window: { group: number; extent: Extent } | null;
  stacked: boolean;
  /** Where there are several series: whether all stand side by side. */
  overview: boolean;
  backtests: boolean;
}

const OPENING: ResultView = { selected: null, window: null, stacked: false, overview: true, backtests: false };

export const useResultView = create<ResultView>(() => OPENING);

useStore.subscribe(({ file, experiment, feature }, before) => {
  const { task, horizon, rows, known } = before.experiment;
  const sameRows = task === experiment.task && horizon === experiment.horizon && rows === experiment.rows;
  if (file !== before.file || !sameRows || known !== experiment.known) useResultView.setState(OPENING);
  else if (feature !== before.feature && feature !== useResultView.getState().selected?.feature)
    useResultView.setState({ selected: null });
});

/** Every other picture follows to that series and row. */
export function showRow({ groups }: Filled, row: number): void {
  const at = groups.findIndex(({ end }) => row < end);
  const own = getState().file?.data.groups[at];
  if (own) setState({ row: Math.min(own.start + row - groups[at].start, own.end - 1) });
  useResultView.setState({ overview: false });
}

export function select(filled: Filled, selected: Selected): void {
  useResultView.setState({ selected });
  showRow(filled, selected.start);
  // The other views draw numbers only.
  if (filled.kind === "series" && filled.features[selected.feature].kind !== "category")
    setState({ feature: selected.feature });
}
