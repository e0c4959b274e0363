import { type ReactElement, useMemo } from "react";
import type { Lane } from "../../../report/lanes.ts";
import type { Filled } from "../../../table/filled.ts";
import { featureLabel } from "../../charts/data-axes.ts";
import { useResultView } from "../../state/result-view.ts";
import { Segmented, SwitchField } from "../../ui/fields.tsx";
import { Icon } from "../../ui/Icon.tsx";
import { SeriesChart } from "./SeriesChart.tsx";
import { SeriesTiles } from "./SeriesTiles.tsx";

const TIMES = [
  { value: "future", label: "Future" },
  { value: "backtests", label: "Backtests" },
];

interface SeriesLeadProps {
  lane: Lane;
  /** The file, where the lane is generated. */
  real: Filled | null;
  hasBacktests: boolean;
}

/** The leading picture of a series: all series side by side, or one of them large. */
export function SeriesLead({ lane, real, hasBacktests }: SeriesLeadProps): ReactElement {
  const { filled, group, drawn, feature } = lane;
  const stacked = useResultView((state) => state.stacked);
  const overview = useResultView((state) => state.overview);
  const lanes = useMemo(
    () => filled.features.map((_, feature): Lane => ({ filled, feature, group, drawn })),
    [filled, group, drawn],
  );
  const own = useMemo(() => real && { filled: real, feature, group: real.groups[0], drawn }, [real, feature, drawn]);
  const name = featureLabel(filled.features[feature]);
  if (own)
    return (
      <SeriesChart
        title={name}
        lanes={[own, lanes[feature]]}
        lead={lanes[feature]}
        labels={[`Real${own.group.name && `: ${own.group.name}`}`, "Generated"]}
      />
    );
  const times = hasBacktests && (
    <Segmented
      label="Forecasts of"
      value={drawn === "Backtest" ? "backtests" : "future"}
      options={TIMES}
      onChange={(time) => useResultView.setState({ backtests: time === "backtests", window: null, selected: null })}
    />
  );
  const several = filled.groups.length > 1;
  if (several && overview) return <SeriesTiles title={name} lane={lane} actions={times} />;
  return (
    <SeriesChart
      title={[several && group.name, stacked ? "All columns" : name].filter(Boolean).join(": ")}
      lanes={stacked ? lanes : [lanes[feature]]}
      lead={lanes[feature]}
      actions={
        <>
          {several && (
            <button type="button" className="link back" onClick={() => useResultView.setState({ overview: true })}>
              <Icon name="back" />
              All series
            </button>
          )}
          {lanes.length > 1 && (
            <SwitchField
              label="Stack columns"
              value={stacked}
              onChange={(stacked) => useResultView.setState({ stacked })}
            />
          )}
          {times}
        </>
      }
    />
  );
}
