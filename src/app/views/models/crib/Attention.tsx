import { type ReactElement, useMemo, useState } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import { type CribProbe, tokenCountOf } from "../../../../models/forecasters/crib/probe.ts";
import { clamp, range } from "../../../../numeric/summary.ts";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { gapDots } from "../common/gap-dots.ts";
import { rowsAxis } from "../common/grids.ts";

/** The attention from one token to another, each given as [patch, column]. */
function weightOf(probe: CribProbe, [patch, column]: number[], [otherPatch, other]: number[]): number {
  const [width, tokens] = [probe.names.length, tokenCountOf(probe)];
  const patches = tokens / width;
  if (probe.acrossColumns) return probe.attention[(patch * width + column) * tokens + otherPatch * width + other];
  return column === other ? probe.attention[(column * patches + patch) * patches + otherPatch] : 0;
}

/** [tokens, tokens], with each column's patches side by side. */
function wholeMap(probe: CribProbe): number[] {
  const tokens = tokenCountOf(probe);
  const patches = tokens / probe.names.length;
  const byColumn = (at: number): number[] => [at % patches, Math.floor(at / patches)];
  return range(tokens * tokens).map((at) => weightOf(probe, byColumn(Math.floor(at / tokens)), byColumn(at % tokens)));
}

export function Attention({ probe, column, span }: { probe: CribProbe; column: number; span: 4 | 6 }): ReactElement {
  const { names, window, patch, views } = probe;
  const [width, tokens] = [names.length, tokenCountOf(probe)];
  const patches = tokens / width;
  const [picked, pick] = useState<{ token: number[]; under: number } | null>(null);
  const token = picked?.under === column && picked.token[0] < patches ? picked.token : [patches - 1, column];
  const patchOf = (row: number): number => clamp(Math.floor((row + patches * patch - window) / patch), 0, patches - 1);
  const marks: Mark[] = [
    gapDots({ names, visible: views[0].observed }),
    {
      type: "dots",
      x: [Math.max(window + 0.5 - (patches - token[0] - 0.5) * patch, 1)],
      y: [token[1]],
      ink: "truth",
      radius: 6,
      hollow: true,
    },
  ];
  const whole = useMemo(() => wholeMap(probe), [probe]);
  return (
    <>
      <Heatmap
        title="Where a patch looks"
        hint="The ringed patch's attention in the last layer. Dots are gaps. Press any patch."
        span={span}
        values={range(width * window).map((at) =>
          weightOf(probe, token, [patchOf(at % window), Math.floor(at / window)]),
        )}
        columns={window}
        x={rowsAxis(window, "Row of the history")}
        y={{ names }}
        label="Attention"
        marks={marks}
        onPick={(x, y) =>
          pick({ token: [patchOf(Math.round(x) - 1), clamp(Math.round(y), 0, width - 1)], under: column })
        }
      />
      <Heatmap
        title="One attention over all"
        hint="Patches by column. Blocks off the diagonal borrow from other columns."
        span={span}
        values={whole}
        columns={tokens}
        x={{ label: "Patch seen" }}
        y={{ label: "Patch looking" }}
        label="Attention"
      />
    </>
  );
}
