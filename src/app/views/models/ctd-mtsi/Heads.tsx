import { type ReactElement, useState } from "react";
import { type Mark, seriesInk } from "../../../../chart/spec.ts";
import type { CtdBlockProbe, CtdProbe } from "../../../../models/series/ctd-mtsi/probe.ts";
import { gridColumn, partOf } from "../../../../numeric/grids.ts";
import { clamp, range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { pathThrough } from "../../diffusion/marks.ts";
import { ChannelPicker } from "../common/ChannelPicker.tsx";
import { rowNumbers, rowsAxis } from "../common/grids.ts";

const MOST_KEYS = 4;

interface Props {
  probe: CtdProbe;
  blocks: CtdBlockProbe[];
  column: number;
}

/** Every channel's attention map, tiled in reading order with a blank line between. */
function wallOf(attention: Float32Array, size: number, across: number, down: number): Float32Array {
  const pitch = size + 1;
  const wall = new Float32Array(across * down * pitch * pitch).fill(Number.NaN);
  for (let line = 0; line < attention.length / size; line++) {
    const channel = Math.floor(line / size);
    const row = Math.floor(channel / across) * pitch + (line % size);
    wall.set(partOf(attention, size, line), (row * across + (channel % across)) * pitch);
  }
  return wall;
}

/** The wall of attention maps, with one channel's filters and the curves that it compares. */
export function Heads({ probe: { names, channels }, blocks, column }: Props): ReactElement {
  const [chosen, choose] = useState({ block: 0, channel: 0 });
  const [block, channel] = [Math.min(chosen.block, blocks.length - 1), Math.min(chosen.channel, channels - 1)];
  const { attention, query, key, long, short } = blocks[block];
  const size = names.length;
  const across = Math.ceil(Math.sqrt(2 * channels));
  const down = Math.ceil(channels / across);
  const [left, top, side] = [channel % across, Math.floor(channel / across), size / (size + 1)];
  const outline: Mark = {
    ...pathThrough([left, left + side, left + side, left, left], [top, top, top + side, top + side, top]),
    ink: "truth",
    width: 2,
  };
  const rows = query.length / (channels * size);
  const weights = partOf(attention, size, channel * size + column);
  const heard = range(size)
    .sort((a, b) => weights[b] - weights[a])
    .slice(0, MOST_KEYS);
  const filter = (all: Float32Array): { x: number[]; y: number[] } => {
    const y = gridColumn(all, channels, channel);
    return { x: y.map((_, tap) => tap - (y.length - 1) / 2), y };
  };
  const coarse = block >= blocks.length / 2;
  return (
    <>
      <Heatmap
        title="One attention map per channel"
        hint="Each line of a tile shows which columns one column listens to. Press a tile to open it."
        span={8}
        height={160}
        actions={
          <ChannelPicker value={{ block, channel }} blocks={blocks.length} channels={channels} onChange={choose} />
        }
        values={wallOf(attention, size, across, down)}
        columns={across * (size + 1)}
        x={{ domain: [0, across], hidden: true }}
        y={{ domain: [down, 0], hidden: true }}
        label="Weight"
        domain={[0, Math.min(1, 4 / size)]}
        marks={[outline]}
        onPick={(x, y) =>
          choose({ block, channel: clamp(Math.floor(y), 0, down - 1) * across + clamp(Math.floor(x), 0, across - 1) })
        }
      />
      <Chart
        title={`Channel ${channel + 1}'s filters`}
        hint="Their sum makes the keys."
        span={4}
        x={{ label: coarse ? "Pairs of rows away" : "Rows away", whole: true }}
        y={{ label: "Weight" }}
        marks={[
          { type: "bars", ...filter(long), ink: "series1", label: "Long" },
          { type: "bars", ...filter(short), ink: "series2", width: 0.4, label: "Short" },
        ]}
      />
      <Chart
        title={`What ${names[column]} is compared with`}
        hint="The best keys, with their share of attention."
        span={4}
        x={rowsAxis(rows, coarse ? "Pair of rows" : undefined)}
        y={{ label: "Activation" }}
        marks={[
          ...heard.map(
            (other, rank): Mark => ({
              type: "line",
              x: rowNumbers(rows),
              y: partOf(key, rows, channel * size + other),
              ink: seriesInk(rank),
              width: 1.2,
              label: `${names[other]} ${Math.round(100 * weights[other])}%`,
            }),
          ),
          {
            type: "line",
            x: rowNumbers(rows),
            y: partOf(query, rows, channel * size + column),
            ink: "observed",
            width: 2,
            label: "Query",
          },
        ]}
      />
    </>
  );
}
