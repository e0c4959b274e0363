/** Keeps a gap in the window through changes of mask, column and model, until the user or a link moves it. */
import { rowAtGap, usualRow } from "./first-row.ts";
import { isInLesson } from "./selectors.ts";
import { setState, useStore } from "./store.ts";

export function keepGapInView(): void {
  let placed = -1;
  useStore.subscribe((state, before) => {
    const { file, hidden, feature, row, picture } = state;
    if (file && file !== before.file) placed = usualRow(file.data);
    // A forecast moves the window for reasons of its own.
    if (state.experiment.task !== before.experiment.task) placed = row;
    const window = picture?.data.rows;
    if (hidden === before.hidden && feature === before.feature && window === before.picture?.data.rows) return;
    if (!file || !hidden || row !== placed || file.data.kind !== "series" || state.experiment.task !== "impute") return;
    // A brush stroke is made in the window, so that must stay.
    if (state.strokes.length > 0 || isInLesson(state)) return;
    placed = rowAtGap(file.data, hidden.cells, feature, window);
    if (placed !== row) setState({ row: placed });
  });
}
