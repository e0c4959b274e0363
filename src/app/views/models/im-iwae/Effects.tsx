import type { ReactElement } from "react";
import type { ImIwaeProbe } from "../../../../models/tables/im-iwae/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { Heatmap } from "../../../charts/Heatmap.tsx";

export function Effects({ columns, causes, values }: NonNullable<ImIwaeProbe["effects"]>): ReactElement {
  const barred = range(values.length).filter((cell) => Number.isNaN(values[cell]));
  const reach = values.reduce((most, value) => Math.max(most, Math.ceil(10 * Math.abs(value)) / 10 || 0), 0.5);
  const across = (shift: number): number[] => barred.map((cell) => (cell % columns.length) + shift);
  const down = (shift: number): number[] => barred.map((cell) => Math.floor(cell / columns.length) + shift);
  return (
    <Heatmap
      title="What explains each column's gaps"
      hint={
        barred.length > 0
          ? "Struck cells are barred: the model assumes that no value hides itself, and errs if one does."
          : "Nothing is barred, so very different distributions can explain the same table."
      }
      height={170}
      values={values}
      columns={columns.length}
      x={{ names: columns, label: "Gaps of" }}
      y={{ names: causes }}
      label="Log odds of a gap"
      domain={[-reach, reach]}
      inks={["imputed", "truth"]}
      marks={[{ type: "segments", x: across(-0.5), y: down(-0.5), toX: across(0.5), toY: down(0.5), ink: "guide" }]}
    />
  );
}
