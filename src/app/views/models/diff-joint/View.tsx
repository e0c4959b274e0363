import { type ReactElement, useState } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import type { DiffJointProbe, RoundProbe } from "../../../../models/tables/diff-joint/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import type { ModelViewProps } from "../view.ts";
import { Rounds } from "./Rounds.tsx";
import { Samples } from "./Samples.tsx";

type Gap = DiffJointProbe["gaps"][number];

export default function DiffJointView({ run, picture }: ModelViewProps): ReactElement | null {
  const [chosen, setChosen] = useState(0);
  if (!picture.trace?.probe) return null;
  const { columns, gaps, rows } = picture.trace.probe as DiffJointProbe;
  const rounds = (run.probes.round ?? []) as RoundProbe[];
  const gap: Gap | undefined = gaps[chosen] ?? gaps[0];
  const rowNumber = (row: number): number => picture.rows.start + row + 1;
  const dots = (cells: Pick<Gap, "row" | "column">[]): { type: "dots"; x: number[]; y: number[] } => ({
    type: "dots",
    x: cells.map(({ row }) => rowNumber(row)),
    y: cells.map(({ column }) => column),
  });
  const observed = range(rows)
    .flatMap((row) => columns.map((_, column) => ({ row, column })))
    .filter(({ row, column }) => !gaps.some((each) => each.row === row && each.column === column));
  const pick = (x: number, y: number): void => {
    const distances = gaps.map(({ row, column }) => Math.hypot(rowNumber(row) - x, column - y));
    setChosen(distances.indexOf(Math.min(...distances)));
  };
  const marks: Mark[] = [
    { ...dots(observed), ink: "guide", radius: 1.5, label: "Observed", silent: true },
    { ...dots(gaps.filter(({ flagged }) => !flagged)), ink: "imputed", radius: 4.5, label: "To fill" },
    {
      ...dots(gaps.filter(({ flagged }) => flagged)),
      ink: "series2",
      radius: 4.5,
      hollow: true,
      label: "To keep empty",
    },
    { ...dots(gap ? [gap] : []), ink: "observed", radius: 8, hollow: true },
  ];
  return (
    <>
      {rounds.length > 0 && <Rounds rounds={rounds} columns={columns} />}
      <Chart
        title="Fill, or keep empty?"
        hint="Choose a gap to see its samples. Flagged gaps stay empty only with “Keep meaningful gaps empty” on."
        span={gap ? 8 : 12}
        x={{ label: "Row", whole: true, domain: [rowNumber(-1), rowNumber(rows)] }}
        y={{ names: columns.map(({ name }) => name), domain: [columns.length - 0.5, -0.5] }}
        onPick={pick}
        marks={marks}
      />
      {gap && <Samples gap={gap} row={rowNumber(gap.row)} {...columns[gap.column]} />}
    </>
  );
}
