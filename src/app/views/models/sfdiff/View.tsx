import { type ReactElement, useState } from "react";
import { extentOf } from "../../../../chart/layout.ts";
import type { Mark } from "../../../../chart/spec.ts";
import type { Redrawn, SfdiffProbe } from "../../../../models/forecasters/sfdiff/probe.ts";
import { eachSeries } from "../../../../numeric/grids.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { frameIndexAt } from "../../../state/playback.ts";
import { Segmented } from "../../../ui/fields.tsx";
import { drawsIn, frameColumn } from "../../diffusion/frames.ts";
import { envelope, FROM_ORIGIN, fanMarks, shownColumn } from "../common/forecast-column.ts";
import { nearestTo } from "../common/grids.ts";
import type { ModelViewProps } from "../view.ts";

const HISTORIES = [
  { value: "plain", label: "As it is" },
  { value: "spiked", label: "With spikes" },
] as const;

function pathsOf({ names, lead, horizon }: SfdiffProbe, { drawn }: Redrawn, column: number): Float32Array[] {
  return eachSeries(drawn, lead + horizon).filter((_, at) => at % names.length === column);
}

/** How far each value of the history lies from the mean of its redrawings, [columns, window]. */
function surprises(probe: SfdiffProbe, redrawn: Redrawn): number[] {
  return eachSeries(redrawn.history, probe.window).flatMap((given, column) => {
    const { middle } = envelope(pathsOf(probe, redrawn, column));
    return Array.from(given, (value, row) => Math.abs(value - middle[row]));
  });
}

export default function SfdiffView({ picture, step, feature }: ModelViewProps): ReactElement | null {
  const [mapped, setMapped] = useState<"plain" | "spiked">("plain");
  const { trace } = picture;
  if (!trace) return null;
  const probe = trace.probe as SfdiffProbe;
  const { names, window, lead, plain, spiked } = probe;
  const { column, past, ahead, own, inUnits, y, truthMarks } = shownColumn(picture, probe, feature);
  const rows = lead > 0 ? [...past, ...ahead] : ahead;
  const { state, step: reached } = trace.reverse[frameIndexAt(trace.reverse, step)];
  const states = drawsIn(picture, state).map((draw) =>
    frameColumn(picture, state, feature, draw).subarray(-rows.length),
  );
  const [given, spiky] = [plain, spiked].map(({ history }) => inUnits(own(history)));
  const [drawn, despite] = [plain, spiked].map((redrawn) => pathsOf(probe, redrawn, column).map(inUnits));
  const observed: Mark = { type: "dots", x: past, y: given, ink: "observed", radius: 2, label: "Observed" };
  const branches = nearestTo(probe.branches, step);
  const plot = {
    height: 150,
    x: FROM_ORIGIN,
    y: { ...y, domain: extentOf([spiky, ...drawn, ...despite, inUnits([-2.5, 2.5])], 0.05) },
  };
  return (
    <>
      <Chart
        title={
          lead > 0 ? `Past and future drawn together, at step ${reached}` : `The horizon alone, at step ${reached}`
        }
        hint={
          lead > 0
            ? "The history starts as noise too. At step 0 the band over it is the cleaned history."
            : "Self-generation is off, so no history is cleaned."
        }
        {...plot}
        marks={[...fanMarks(rows.slice(-states[0].length), states), observed, ...truthMarks]}
      />
      <Chart
        title="The same history, with spikes"
        hint="Every eighth row is knocked out of place. The less the two lines differ, the less the spikes matter."
        {...plot}
        marks={[
          { ...observed, y: spiky.map((value, row) => (value === given[row] ? value : Number.NaN)) },
          {
            type: "dots",
            x: past,
            y: spiky.map((value, row) => (value === given[row] ? Number.NaN : value)),
            ink: "warning",
            radius: 3,
            label: "Spike",
          },
          {
            type: "line",
            x: rows,
            y: envelope(drawn.slice(0, despite.length)).middle,
            ink: "baseline",
            label: "Mean without",
          },
          { type: "line", x: rows, y: envelope(despite).middle, ink: "imputed", width: 2, label: "Mean with spikes" },
        ]}
      />
      {lead > 0 && (
        <Heatmap
          title="What the cleaning moved"
          hint="Strong cells are values that the model does not believe: a map of anomalies."
          actions={
            <Segmented<typeof mapped> label="History" value={mapped} options={[...HISTORIES]} onChange={setMapped} />
          }
          height={150}
          values={surprises(probe, probe[mapped])}
          columns={window}
          x={{ ...FROM_ORIGIN, domain: [0.5 - window, 0.5] }}
          y={{ names }}
          label="Deviations moved"
          domain={[0, 1.5]}
          inks={["warning"]}
        />
      )}
      <Chart
        title={`Two estimates at step ${branches.step}`}
        hint={`Guidance steps from the one without the history past the one with it, by ${probe.guidance} of their gap.`}
        span={lead > 0 ? 6 : 12}
        {...plot}
        marks={[
          observed,
          {
            type: "line",
            x: rows,
            y: inUnits(own(branches.unconditional)),
            ink: "series2",
            label: "Without the history",
          },
          { type: "line", x: rows, y: inUnits(own(branches.conditional)), ink: "imputed", width: 2, label: "With it" },
        ]}
      />
    </>
  );
}
