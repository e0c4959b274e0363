import type { ReactElement } from "react";
import { formatMoment } from "../../../../chart/format.ts";
import type { Mark } from "../../../../chart/spec.ts";
import type { MiddirProbe, RetrievedCase } from "../../../../models/forecasters/middir/probe.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { TableFigure } from "../../../charts/TableFigure.tsx";
import { frameIndexAt } from "../../../state/playback.ts";
import { drawsIn, frameColumn } from "../../diffusion/frames.ts";
import { AHEAD, FROM_ORIGIN, shownColumn } from "../common/forecast-column.ts";
import type { ModelViewProps } from "../view.ts";
import { GuidanceReplays } from "./GuidanceReplays.tsx";

const LISTED = 5;
const FAINT = { type: "line", width: 1, silent: true, lifts: true } as const;

export default function MiddirView({ picture, step, feature }: ModelViewProps): ReactElement | null {
  const { trace, data } = picture;
  if (!trace) return null;
  const probe = trace.probe as MiddirProbe;
  const { names, attention } = probe;
  const shown = shownColumn(picture, probe, feature);
  const { column, past, ahead, inUnits, y } = shown;
  const [cases, followed] = [probe.cases[column], probe.references[column]];
  const reference: Mark[] = followed
    ? [{ type: "line", x: ahead, y: inUnits(followed), ink: "series2", width: 2.2, label: "Reference" }]
    : [];
  const { state, step: reached } = trace.reverse[frameIndexAt(trace.reverse, step)];
  const startOf = ({ row, stamp }: RetrievedCase): string => {
    if (stamp === null || !data.time) return `Row ${row + 1}`;
    return data.time.step.unit === "counter" ? `${stamp}` : formatMoment(stamp);
  };
  return (
    <>
      <Chart
        title="Similar pasts, and what followed"
        hint={
          followed
            ? "Training windows of any column, rescaled to this one. The reference is their weighted mean."
            : "No stored window has enough values to be retrieved."
        }
        height={150}
        x={FROM_ORIGIN}
        y={y}
        marks={[
          ...cases.map(
            ({ history, future }): Mark => ({
              ...FAINT,
              x: [...past, ...ahead],
              y: inUnits([...history, ...future]),
              ink: "guide",
              opacity: 0.35,
              label: "Retrieved",
            }),
          ),
          { type: "line", x: past, y: inUnits(shown.own(probe.history)), ink: "observed", width: 2, label: "History" },
          ...reference,
          ...shown.truthMarks,
        ]}
      />
      <GuidanceReplays probe={probe} shown={shown} reference={reference} />
      <TableFigure
        title="The closest cases"
        hint="Similarity is the cosine between the encoder's keys."
        span={4}
        head={["From", "Column", "Similarity"]}
        rows={cases.slice(0, LISTED).map((found) => [startOf(found), names[found.column], found.similarity.toFixed(3)])}
      />
      {attention && (
        <Heatmap
          title="Where columns meet"
          hint="The encoder's attention: each row's mix of the histories."
          span={4}
          height={150}
          values={attention}
          columns={names.length}
          x={{ label: "Column heard", names }}
          y={{ names }}
          label="Weight"
        />
      )}
      <Chart
        title={`Denoised alone, at step ${reached}`}
        hint="The denoiser sees this column's noise and key, and no other column."
        span={attention ? 4 : 8}
        height={150}
        x={AHEAD}
        y={y}
        marks={[
          ...drawsIn(picture, state).map(
            (draw): Mark => ({
              ...FAINT,
              x: ahead,
              y: frameColumn(picture, state, feature, draw).subarray(-ahead.length),
              ink: "imputed",
              opacity: 0.45,
              label: "Draws",
            }),
          ),
          ...reference,
        ]}
      />
    </>
  );
}
