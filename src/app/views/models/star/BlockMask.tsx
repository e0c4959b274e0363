import type { ReactElement } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import type { StarProbe } from "../../../../models/forecasters/star/probe.ts";
import { partOf } from "../../../../numeric/grids.ts";
import { Heatmap } from "../../../charts/Heatmap.tsx";

export function BlockMask({ probe, index, scale }: { probe: StarProbe; index: number; scale: number }): ReactElement {
  const ends = probe.blocks.map((_, block) => probe.blocks.slice(0, block + 1).reduce((sum, size) => sum + size));
  const tokens = ends[ends.length - 1];
  const edges = [ends[scale] ?? 0, ends[scale + 1]];
  return (
    <Heatmap
      title="What each token may see"
      hint="The history comes first, then each scale. A token sees its own block and earlier ones. Lines mark the current block."
      span={4}
      values={partOf(probe.attention, tokens * tokens, index).map((weight) => weight || Number.NaN)}
      columns={tokens}
      x={{ label: "Token seen" }}
      y={{ label: "Token looking" }}
      label="Attention"
      marks={edges.map((edge): Mark => ({ type: "rule", y: edge - 0.5, ink: "observed" }))}
    />
  );
}
