import type { ReactElement } from "react";
import { seriesInk } from "../../../../chart/spec.ts";
import type { GaussianProbe } from "../../../../models/lacuna/gaussian/trace.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { Heatmap } from "../../../charts/Heatmap.tsx";

const MOST_LINES = 5;

export function Correlations({ probe, column }: { probe: GaussianProbe; column: string }): ReactElement {
  const { names, correlations, lags } = probe;
  const width = names.length;
  const own = Math.max(names.indexOf(column), 0);
  const withOwn = (other: number): number[] =>
    range(lags).map((lag) => correlations[(lag * width + own) * width + other]);
  const closest = range(width).sort((a, b) => Math.abs(withOwn(b)[0]) - Math.abs(withOwn(a)[0]));
  return (
    <>
      <Heatmap
        title="Correlations within a row"
        hint="What the model learned: a gap borrows most from the columns it is tied to."
        span={lags > 1 ? 6 : 12}
        height={260}
        values={correlations.subarray(0, width * width)}
        columns={width}
        x={{ names }}
        y={{ names }}
        label="Correlation"
        domain={[-1, 1]}
        inks={["series2", "series1"]}
      />
      {lags > 1 && (
        <Chart
          title={`Correlation of ${names[own]} with later rows`}
          hint="The slower a line falls, the farther a known value reaches into a gap."
          x={{ label: "Rows later", whole: true }}
          y={{ label: "Correlation", domain: [-1, 1] }}
          marks={closest.slice(0, MOST_LINES).map((other, index) => ({
            type: "line",
            x: range(lags),
            y: withOwn(other),
            ink: seriesInk(index),
            label: names[other],
          }))}
        />
      )}
    </>
  );
}
