import type { Picture } from "../../../engine/lab/picture.ts";
import { rowAxis } from "../../charts/data-axes.ts";
import { useLocked } from "../../state/selectors.ts";
import { setState, useStore } from "../../state/store.ts";

/** Hides the rows that a drag crosses. Undefined while nothing can be hidden. */
export function useBrush({ data, rows }: Picture, feature: number): ((from: number, to: number) => void) | undefined {
  const imputing = useStore((state) => state.experiment.task === "impute");
  if (useLocked() || !imputing) return undefined;
  return (from, to) => {
    const { rowAt } = rowAxis(data);
    setState(({ strokes }) => ({
      strokes: [...strokes, { rows: [rows.start + rowAt(from), rows.start + rowAt(to)], features: [feature] }],
    }));
  };
}
