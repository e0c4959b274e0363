/** One series in a large chart that zooms and pans: one column, or several stacked on one axis. */
import { type ReactElement, type ReactNode, useEffect, useRef, useState } from "react";
import { extentOf } from "../../../chart/layout.ts";
import type { Axis, Mark } from "../../../chart/spec.ts";
import { stampText } from "../../../report/gap-words.ts";
import {
  around,
  type Extent,
  extentOfLane,
  extentOfRows,
  type Lane,
  nearestRow,
  positionsOf,
  timeAxis,
} from "../../../report/lanes.ts";
import { seriesMarks } from "../../../report/series-chart.ts";
import { positionFrom, positionOf } from "../../../table/draws.ts";
import { Legend } from "../../charts/Chart.tsx";
import { featureLabel } from "../../charts/data-axes.ts";
import { Figure } from "../../charts/Figure.tsx";
import { Plot } from "../../charts/Plot.tsx";
import { useSize } from "../../charts/use-size.ts";
import { select, useResultView } from "../../state/result-view.ts";
import { Segmented } from "../../ui/fields.tsx";
import { IconButton } from "../../ui/Icon.tsx";
import { Gestures, MARGINS } from "./Gestures.tsx";
import { LanePlot, StackedLane } from "./LanePlot.tsx";
import { Strip } from "./Strip.tsx";
import { Tiles } from "./Tiles.tsx";
import { useWindow, zoomed } from "./window.ts";

interface SeriesChartProps {
  title: string;
  /** Keep each the same object for as long as it holds. */
  lanes: Lane[];
  /** The one that the strip shows. */
  lead: Lane;
  /** In place of the columns' names. Lanes that have them are versions of one column, and share its axis. */
  labels?: string[];
  actions?: ReactNode;
}

const DRAGS = [
  { value: "pan", label: "Pan" },
  { value: "select", label: "Select" },
];
const LANE_HEIGHT = 50;
/** More lanes than this scroll. */
const MOST_LANES = 8.5;

/** The gap at a position or within reach of it; failing that, or if that gap is selected already, the one row. */
function pressedRows(lane: Lane, position: number, reach: number): { start: number; end: number } {
  const { rows } = lane.filled.columns[lane.feature];
  const [x, row] = [positionsOf(lane.filled), nearestRow(lane, position)];
  const isInside = (other: number): boolean => other >= lane.group.start && other < lane.group.end;
  const after = positionFrom(rows, row);
  const near = [after, after - 1].find(
    (at) => rows[at] === row || (isInside(rows[at]) && Math.abs(x[rows[at]] - position) <= reach),
  );
  if (near === undefined) return { start: row, end: row + 1 };
  let [start, end] = [rows[near], rows[near] + 1];
  while (isInside(start - 1) && positionOf(rows, start - 1) >= 0) start--;
  while (isInside(end) && positionOf(rows, end) >= 0) end++;
  const { selected } = useResultView.getState();
  const again = selected?.feature === lane.feature && selected.start >= start && selected.end <= end;
  return again || lane.drawn !== "Filled" ? { start: rows[near], end: rows[near] + 1 } : { start, end };
}

function heightsOf(marks: Mark[]): ArrayLike<number>[] {
  return marks.flatMap((mark) => (mark.type === "band" ? [mark.low, mark.high] : mark.type === "line" ? [mark.y] : []));
}

export function SeriesChart({ title, lanes, lead, labels, actions }: SeriesChartProps): ReactElement {
  const [frame, size] = useSize();
  const ends = lanes.flatMap(extentOfLane);
  const window = useWindow(lead, [Math.min(...ends), Math.max(...ends)]);
  const { extent } = window;
  const selected = useResultView((state) => state.selected);
  const [drag, setDrag] = useState("pan");
  const pixels = Math.max(size.width - MARGINS.left - MARGINS.right, 1);
  const editable = lead.drawn === "Filled";

  const followed = useRef(useResultView.getState().window && selected);
  useEffect(() => {
    const fresh = selected !== followed.current;
    followed.current = selected;
    if (
      !fresh ||
      !selected ||
      selected.by === "chart" ||
      selected.start < lead.group.start ||
      selected.end > lead.group.end
    )
      return;
    const [[from, to], target] = [
      extentOfRows(lead, selected.start, selected.end),
      around(lead, selected.start, selected.end),
    ];
    const inSight = from >= extent[0] && to <= extent[1] && extent[1] - extent[0] <= 8 * (target[1] - target[0]);
    if (!inSight || (selected.by === "list" && editable)) window.flyTo(target);
  });

  const stacked = lanes.length > 1;
  const height = Math.max(size.height / lanes.length, LANE_HEIGHT) - (stacked ? 10 : 30);
  const ready = size.width > 0;
  // Columns that are stacked work out their own marks, each in its turn.
  const together = labels ? lanes : [lead];
  const marks = together.map((lane) => (ready ? seriesMarks(lane, extent, pixels, height) : []));
  const shared: Axis =
    labels && !lead.filled.features[lead.feature].categories
      ? { domain: extentOf(marks.flatMap(heightsOf), 0.06) }
      : {};
  const choose = (lane: Lane, rows: { start: number; end: number }): void => {
    if (!labels || lane === lead) select(lane.filled, { feature: lane.feature, ...rows, by: "chart" });
  };
  const sweep = (at: number, [from, to]: Extent): void =>
    choose(lanes[at], { start: nearestRow(lanes[at], from), end: nearestRow(lanes[at], to) + 1 });
  const [first, last] = extent.map((position) => stampText(lead.filled, nearestRow(lead, position)));
  const laneAt = (at: number): ReactElement => (
    <div className="lane" data-lane={at}>
      {stacked && !labels ? (
        <StackedLane lane={lanes[at]} from={extent[0]} to={extent[1]} pixels={pixels} height={height} />
      ) : (
        <LanePlot
          lane={lanes[at]}
          marks={marks[at]}
          extent={extent}
          selected={lanes[at] === lead ? selected : null}
          x={{ hidden: stacked }}
          y={shared}
        />
      )}
      {stacked && (
        <span className="lane-name clip">
          {labels?.[at] ?? featureLabel(lanes[at].filled.features[lanes[at].feature])}
        </span>
      )}
    </div>
  );
  const legend = marks.flat();
  return (
    <Figure
      title={title}
      span={12}
      chart={stacked ? undefined : { title, hint: "", x: timeAxis(lead.filled, extent), y: {}, marks: legend }}
      hint={
        <span className="chart-foot">
          <output aria-label="On show" aria-live="off">
            {first} to {last}
          </output>
          <Legend marks={legend} />
        </span>
      }
      actions={
        <>
          {actions}
          {editable && <Segmented label="A drag will" value={drag} options={DRAGS} onChange={setDrag} />}
          <span className="zooms">
            <IconButton name="minus" label="Zoom out" onClick={() => window.flyTo(zoomed(window.latest(), 2.5))} />
            <IconButton name="plus" label="Zoom in" onClick={() => window.flyTo(zoomed(window.latest(), 0.4))} />
            <IconButton name="whole" label="Show it all" onClick={() => window.flyTo(window.whole)} />
          </span>
        </>
      }
    >
      <Gestures
        label={title}
        window={window}
        selecting={editable && drag === "select"}
        onPress={(at, position, reach) => choose(lanes[at], pressedRows(lanes[at], position, reach))}
        onSweep={sweep}
      >
        <div className="lanes" ref={frame} style={{ minHeight: LANE_HEIGHT * Math.min(lanes.length, MOST_LANES) }}>
          {ready &&
            (stacked ? <Tiles count={lanes.length} width={Infinity} height={LANE_HEIGHT} tile={laneAt} /> : laneAt(0))}
        </div>
        {stacked && (
          <div className="lane-axis">
            <Plot
              name="Time"
              height={0}
              x={timeAxis(lead.filled, extent)}
              y={{ names: [], room: MARGINS.left }}
              marks={[]}
            />
          </div>
        )}
      </Gestures>
      {ready && <Strip lane={lead} window={window} width={pixels} />}
    </Figure>
  );
}
