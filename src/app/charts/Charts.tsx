import type { ReactElement } from "react";
import type { TitledChart } from "../../chart/spec.ts";
import { Chart } from "./Chart.tsx";

/** Ready-made charts, a third of the grid each. */
export function Charts({ charts }: { charts: (TitledChart | null)[] }): ReactElement {
  return <>{charts.map((chart) => chart && <Chart key={chart.title} span={4} {...chart} />)}</>;
}
