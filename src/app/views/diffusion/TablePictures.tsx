import type { ReactElement } from "react";
import type { Mark } from "../../../chart/spec.ts";
import { range } from "../../../numeric/summary.ts";
import { columnOf } from "../../../table/dataset.ts";
import type { FigureProps } from "../../charts/Figure.tsx";
import { frameIndexAt } from "../../state/playback.ts";
import { Cloud, type CloudAxis } from "./Cloud.tsx";
import { drawsIn, frameColumn, type PictureProps, realColumn, truthColumn } from "./frames.ts";
import { usePair } from "./use-pair.ts";

export function ForwardTable({ picture, step }: PictureProps): ReactElement {
  const { pair, ...axes } = usePair(picture);
  const frames = picture.trace?.forward ?? [];
  const latent = picture.trace?.latent;
  const at = (frame: Float32Array): { x: Float64Array; y: Float64Array } => ({
    x: frameColumn(picture, frame, pair[0]),
    y: frameColumn(picture, frame, pair[1]),
  });
  return (
    <Cloud
      title={latent ? "Forward: the noisy codes, decoded" : "Forward: the rows dissolve"}
      hint={
        latent
          ? "Noise reaches the rows only through the decoder, so the columns stay tied to each other."
          : "Each dot is a row. The curves along the edges are each column's distribution."
      }
      span={latent ? 4 : 6}
      layers={[
        {
          type: "dots",
          x: realColumn(picture, pair[0]),
          y: realColumn(picture, pair[1]),
          ink: "guide",
          opacity: 0.45,
          label: "Data",
        },
        {
          type: "dots",
          ...at(frames[Math.min(step, frames.length - 1)]),
          ink: "noise",
          opacity: 0.75,
          label: "Noised",
        },
      ]}
      {...axes}
    />
  );
}

export function ReverseTable({
  picture,
  step,
  ...figure
}: PictureProps & Partial<FigureProps & Record<"x" | "y", CloudAxis>>): ReactElement {
  const { pair, ...axes } = usePair(picture);
  const { trace, data, bands } = picture;
  const known = pair.map((feature) => columnOf(data, feature));
  const gappy = range(data.rows).filter((row) => Number.isNaN(known[0][row] + known[1][row]));
  const filledFrom = (columns: ArrayLike<number>[]): number[][] =>
    known.map((own, axis) => gappy.map((row) => (Number.isNaN(own[row]) ? columns[axis][row] : own[row])));
  const state = trace?.reverse[frameIndexAt(trace.reverse, step)].state;
  const draws = state
    ? drawsIn(picture, state).map((draw) =>
        filledFrom(pair.map((feature) => frameColumn(picture, state, feature, draw))),
      )
    : [filledFrom(pair.map((feature) => bands?.[feature]?.median ?? []))];
  const [truthX, truthY] = filledFrom(pair.map((feature) => truthColumn(picture, feature)));
  const truth: Mark[] = truthX.some((value, row) => Number.isFinite(value + truthY[row]))
    ? [
        {
          type: "dots",
          x: truthX,
          y: truthY,
          ink: "truth",
          hollow: true,
          radius: 2.4,
          opacity: 0.85,
          label: "Hidden truth",
        },
      ]
    : [];
  const [realX, realY] = pair.map((feature) => realColumn(picture, feature));
  const real = { type: "dots", x: realX, y: realY, ink: "observed", opacity: 0.4, label: "Data" } as const;
  const observed = {
    type: "dots",
    x: known[0],
    y: known[1],
    ink: "observed",
    opacity: 0.4,
    label: "Observed",
  } as const;
  const drawn = {
    type: "dots",
    x: draws.flatMap(([x]) => x),
    y: draws.flatMap(([, y]) => y),
    ink: "imputed",
    opacity: 0.7,
    label: state ? "Draws" : "Filled",
  } as const;
  return (
    <Cloud
      title={trace?.betas ? "Reverse: draws find the cloud" : "The model's answer"}
      hint={
        gappy.length === 0
          ? "These two columns have no gap in the rows shown. Choose others above."
          : trace && !trace.betas
            ? "This model is not a diffusion; the transport plays its own iterations."
            : picture.real
              ? "Each draw is a new row, which began as noise."
              : "A row that lacks one of these two columns moves along that axis only."
      }
      layers={[
        ...(picture.real ? [real] : gappy.length < data.rows ? [observed] : []),
        ...(gappy.length > 0 ? [drawn] : []),
      ]}
      extra={truth}
      {...axes}
      {...figure}
    />
  );
}
