import { memo, type ReactElement, useMemo } from "react";
import type { Mark } from "../../../chart/spec.ts";
import type { Picture } from "../../../engine/lab/picture.ts";
import { clamp } from "../../../numeric/summary.ts";
import { columnOf, type Dataset } from "../../../table/dataset.ts";
import { groupAt } from "../../../table/windows.ts";
import { rowAxis, spansOf } from "../../charts/data-axes.ts";
import { Plot } from "../../charts/Plot.tsx";
import { setState, useStore } from "../../state/store.ts";

/** Beyond this many, stripes would only tint the whole strip. */
const MOST_STRIPES = 2000;

/** The whole series, with the window marked on it. Dragging or the arrow keys move the window. */
export const FileStrip = memo(function FileStrip({ data, picture }: { data: Dataset; picture: Picture }): ReactElement {
  const feature = useStore((state) => state.feature);
  const hidden = useStore((state) => state.hidden?.cells);
  const row = useStore((state) => state.row);
  const group = groupAt(data, row);
  const { axis, x, rowAt, marks } = useMemo(() => {
    const rows = rowAxis(data, group.start, group.end);
    const y = columnOf(data, feature).subarray(group.start, group.end);
    const stripes = spansOf(rows.x, (at) => hidden?.[(group.start + at) * data.features.length + feature] === 1);
    const marks: Mark[] = [{ type: "line", x: rows.x, y, ink: "observed", width: 0.8, opacity: 0.75 }];
    if (stripes.from.length <= MOST_STRIPES) marks.unshift({ type: "spans", ...stripes, ink: "truth", opacity: 0.2 });
    return { ...rows, marks };
  }, [data, group, feature, hidden]);
  const [from, to] = picture.data.time
    ? (rowAxis(picture.data).axis.domain ?? [0, 0])
    : [picture.rows.start + 1, picture.rows.end];
  const frame: Mark[] = [
    { type: "spans", from: [from], to: [to], ink: "imputed", opacity: 0.2 },
    { type: "rule", x: from, ink: "imputed" },
    { type: "rule", x: to, ink: "imputed" },
  ];
  const stride = Math.ceil(picture.data.rows / 2);
  return (
    <div
      role="slider"
      tabIndex={0}
      aria-label="Window"
      aria-valuemin={1}
      aria-valuemax={data.rows}
      aria-valuenow={row + 1}
      title="The whole series. Drag to move the window."
      onKeyDown={(event) => {
        const move = { ArrowLeft: -stride, ArrowRight: stride, Home: -data.rows, End: data.rows }[event.key];
        if (move) setState({ row: clamp(row + move, 0, data.rows - 1) });
      }}
    >
      <Plot
        name="The whole series"
        height={50}
        x={{ ...axis, domain: [x[0], Math.max(x[x.length - 1], to)] }}
        y={{ hidden: true }}
        marks={[...marks, ...frame]}
        onPick={(position) => setState({ row: group.start + rowAt(position) })}
      />
    </div>
  );
});
