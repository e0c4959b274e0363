import { memo, type ReactElement, type ReactNode, useMemo, useState } from "react";
import { formatNumber } from "../../../chart/format.ts";
import { doubtText } from "../../../report/gap-words.ts";
import { type Lane, leastCertainFirst, openingExtent, type Ranked } from "../../../report/lanes.ts";
import { seriesMarks } from "../../../report/series-chart.ts";
import { Figure } from "../../charts/Figure.tsx";
import { showRow } from "../../state/result-view.ts";
import { LanePlot } from "./LanePlot.tsx";
import { Tiles } from "./Tiles.tsx";

const SeriesTile = memo(function SeriesTile({
  lane,
  count,
  margin,
  doubt,
  width,
}: Ranked & { width: number }): ReactElement {
  const extent = openingExtent(lane);
  const feature = lane.filled.features[lane.feature];
  const amount = lane.drawn === "Filled" ? (count > 0 ? `${formatNumber(count)} filled` : "No gaps") : "";
  return (
    <button type="button" className="tile-button" onClick={() => showRow(lane.filled, lane.group.start)}>
      <span className="row">
        <strong className="grow clip">{lane.group.name}</strong>
        <span className="muted">
          {[amount, !Number.isNaN(doubt) && doubtText(feature, margin, doubt)].filter(Boolean).join(", ")}
        </span>
      </span>
      <LanePlot
        lane={lane}
        marks={seriesMarks(lane, extent, width, 50)}
        extent={extent}
        x={{ hidden: true }}
        y={{ hidden: true }}
      />
    </button>
  );
});

/** Every series of a column, side by side. */
export function SeriesTiles({ title, lane, actions }: { title: string; lane: Lane; actions: ReactNode }): ReactElement {
  const { filled, feature, drawn } = lane;
  const all = useMemo(() => leastCertainFirst({ filled, feature, drawn }), [filled, feature, drawn]);
  const [sought, setSought] = useState("");
  const found = all.filter((each) => each.lane.group.name.toLowerCase().includes(sought.trim().toLowerCase()));
  const tally =
    found.length < all.length
      ? `${formatNumber(found.length)} of ${formatNumber(all.length)}`
      : formatNumber(all.length);
  const order =
    filled.draws > 1 ? "the least certain first, each against its own spread" : "those with most fills first";
  return (
    <Figure
      title={title}
      span={12}
      hint={`${tally} series, ${order}. Press one to see it large.`}
      actions={
        <>
          <input
            className="input search"
            type="search"
            aria-label="Find a series"
            placeholder="Find a series"
            value={sought}
            onChange={({ target }) => setSought(target.value)}
          />
          {actions}
        </>
      }
    >
      {found.length === 0 ? (
        <p className="nothing muted">No series has “{sought}” in its name.</p>
      ) : (
        <Tiles
          key={sought}
          count={found.length}
          width={220}
          height={96}
          tile={(at, width) => <SeriesTile {...found[at]} width={width} />}
        />
      )}
    </Figure>
  );
}
