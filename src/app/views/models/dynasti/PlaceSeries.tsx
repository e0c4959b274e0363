import { type ReactElement, useState } from "react";
import { formatPercent, formatScore } from "../../../../chart/format.ts";
import type { Mark } from "../../../../chart/spec.ts";
import type { MapReading, Siting } from "../../../../engine/lab/sensor-map.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { rowAxis } from "../../../charts/data-axes.ts";
import { lab } from "../../../state/lab.ts";
import { getState, type Run, showProblem } from "../../../state/store.ts";
import { download, stemOf } from "../../../ui/download.ts";
import { answerMarks } from "../../diffusion/marks.ts";

interface PlaceSeriesProps {
  run: Run;
  siting: Siting;
  reading: MapReading;
  /** The name of the y axis, and the row of the window that the map shows, if it shows one. */
  label: string;
  moment: number | null;
}

function verdictOf({ scores, warning }: MapReading): string {
  if (warning) return warning;
  if (!scores) return "Drawn from the sensors that are on, with no retraining. Stand in for a sensor to see the truth.";
  const { model, baseline } = scores;
  const contest = (name: string, ours: number | null, theirs: number | null): string =>
    `${(ours ?? 0) < (theirs ?? 0) ? "wins" : "loses"} on ${name} (${formatScore(ours)} against ${formatScore(theirs)})`;
  const held = model.coverage === null ? "" : `; its 90% band holds ${formatPercent(model.coverage)}`;
  return `Beside inverse distance, DynaSTI ${contest("CRPS", model.crps, baseline.crps)} and ${contest("MAE", model.mae, baseline.mae)}${held}. It saw this sensor in training, so a new place is harder.`;
}

export function PlaceSeries({ run, siting, reading, label, moment }: PlaceSeriesProps): ReactElement {
  const [preparing, setPreparing] = useState(false);
  const { stretch, bands, baseline, scores, window } = reading;
  const { axis, x } = rowAxis(stretch);
  const save = async (): Promise<void> => {
    if (preparing) return;
    const { latitude, longitude } = siting.place;
    const name = `${stemOf(getState().source?.name ?? "data")}-at-${latitude}_${longitude}.csv`;
    setPreparing(true);
    await lab.exportVirtualSensor(run.id, siting).then((text) => download(name, text), showProblem);
    setPreparing(false);
  };
  const [from, to] = [x[window.start], x[window.start + window.rows - 1]];
  const marks: Mark[] = [
    { type: "spans", from: [from], to: [to], ink: "guide", opacity: 0.1, label: "Window", silent: true },
    ...answerMarks(x, new Float64Array(x.length).fill(Number.NaN), bands),
    { type: "line", x, y: baseline, ink: "baseline", dashed: true, label: "Inverse distance" },
  ];
  if (scores) marks.push({ type: "line", x, y: stretch.values, ink: "truth", label: "Truth" });
  if (moment !== null) marks.push({ type: "rule", x: x[window.start + moment], ink: "guide" });
  return (
    <Chart
      title={scores ? `In place of ${stretch.features[0].name}` : "The series at the virtual sensor"}
      hint={<span role="status">{verdictOf(reading)}</span>}
      actions={
        <button type="button" className="link" disabled={!run.answered} aria-busy={preparing} onClick={save}>
          {preparing ? "Drawing every row…" : "Download the whole series"}
        </button>
      }
      x={axis}
      y={{ label }}
      marks={marks}
    />
  );
}
