import { type ReactElement, useMemo } from "react";
import { shorten } from "../../../chart/format.ts";
import type { Axis, Mark } from "../../../chart/spec.ts";
import { stampText } from "../../../report/gap-words.ts";
import { type Extent, extentOfRows, type Lane, nearestRow, positionsOf, timeAxis } from "../../../report/lanes.ts";
import { seriesMarks } from "../../../report/series-chart.ts";
import type { Stretch } from "../../../table/rulings.ts";
import { featureLabel } from "../../charts/data-axes.ts";
import { Plot } from "../../charts/Plot.tsx";
import { useResultView } from "../../state/result-view.ts";
import { cellReading } from "./cell-reading.ts";
import { MARGINS } from "./Gestures.tsx";
import { useInTurn } from "./use-in-turn.ts";

interface LanePlotProps {
  lane: Lane;
  marks: Mark[];
  extent: Extent;
  selected?: Stretch | null;
  x?: Axis;
  y?: Axis;
}

/** Names longer than this would push a lane out of line with the others. */
const LONGEST_NAME = 8;

function selectionMarks(lane: Lane, selected: Stretch | null | undefined): Mark[] {
  if (selected?.feature !== lane.feature || selected.start < lane.group.start || selected.end > lane.group.end)
    return [];
  const [from, to] = extentOfRows(lane, selected.start, selected.end);
  return [
    { type: "spans", from: [from], to: [to], ink: "imputed", opacity: 0.035 },
    ...[from, to].map((x): Mark => ({ type: "rule", x, ink: "imputed", opacity: 0.7, dashed: true })),
  ];
}

export function LanePlot({ lane, marks, extent, selected, x, y }: LanePlotProps): ReactElement {
  const { filled, feature, drawn } = lane;
  const own = filled.features[feature];
  const names = useMemo(() => own.categories?.map((name) => shorten(name, LONGEST_NAME)), [own]);
  return (
    <Plot
      name={featureLabel(own)}
      height={0}
      x={{ ...timeAxis(filled, extent), ...x }}
      y={{ names, room: MARGINS.left, ...y }}
      marks={[...selectionMarks(lane, selected), ...marks]}
      read={(position, _, layout) => {
        const row = nearestRow(lane, position);
        const at = layout.x.toPixel(positionsOf(filled)[row]);
        const reading = { x: at, heading: stampText(filled, row), rows: cellReading(filled, feature, row, drawn) };
        return at >= layout.left - 1 && at <= layout.right + 1 ? reading : null;
      }}
    />
  );
}

interface StackedProps {
  lane: Lane;
  from: number;
  to: number;
  pixels: number;
  height: number;
}

/** One of many lanes on one axis. */
export function StackedLane({ lane, from, to, pixels, height }: StackedProps): ReactElement {
  const selected = useResultView(({ selected }) => (selected?.feature === lane.feature ? selected : null));
  const extent = useInTurn(useMemo((): Extent => [from, to], [from, to]));
  return useMemo(
    () => (
      <LanePlot
        lane={lane}
        marks={seriesMarks(lane, extent, pixels / 2, height)}
        extent={extent}
        selected={selected}
        x={{ hidden: true }}
      />
    ),
    [lane, extent, pixels, height, selected],
  );
}
