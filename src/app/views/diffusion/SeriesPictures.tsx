import { type ReactElement, useMemo } from "react";
import { extentOf } from "../../../chart/layout.ts";
import type { Axis, Mark } from "../../../chart/spec.ts";
import type { Picture } from "../../../engine/lab/picture.ts";
import { columnOf } from "../../../table/dataset.ts";
import { Chart } from "../../charts/Chart.tsx";
import { featureLabel, rowAxis, spansOf } from "../../charts/data-axes.ts";
import type { FigureProps } from "../../charts/Figure.tsx";
import { frameIndexAt } from "../../state/playback.ts";
import { useStore } from "../../state/store.ts";
import { acrossGaps, drawsIn, frameColumn, type PictureProps, truthColumn } from "./frames.ts";
import { answerMarks, unlessEmpty } from "./marks.ts";
import { useBrush } from "./use-brush.ts";

interface WindowView {
  feature: number;
  x: Float64Array;
  known: Float64Array;
  truth: Float64Array;
  plot: { x: Axis; y: Axis; height: number; onBrush?(from: number, to: number): void };
}

/** One pair of axes that holds every step, and the brush. */
function useWindow(picture: Picture): WindowView {
  const feature = useStore((state) => state.feature);
  const onBrush = useBrush(picture, feature);
  const view = useMemo(() => {
    const { data, trace, bands } = picture;
    const { axis, x } = rowAxis(data);
    const [known, truth] = [columnOf(data, feature), truthColumn(picture, feature)];
    const ends = [trace?.forward.at(-1), trace?.reverse.at(-1)?.state].flatMap((frame) =>
      frame ? [frameColumn(picture, frame, feature)] : [],
    );
    const domain = extentOf(
      [
        known,
        truth,
        ...ends,
        bands?.[feature]?.low ?? [],
        bands?.[feature]?.high ?? [],
        bands?.[feature]?.median ?? [],
      ],
      0.06,
    );
    const y = { label: featureLabel(data.features[feature]), domain };
    return {
      feature,
      x,
      known,
      truth,
      plot: { x: axis, y, height: 170 },
    };
  }, [picture, feature]);
  return { ...view, plot: { ...view.plot, onBrush } };
}

interface ReverseProps extends PictureProps, Partial<FigureProps> {
  /** Takes the brush's place: called with the cell pressed, among those of the picture's source. */
  onCell?(cell: number): void;
  /** Axes to share with other runs' pictures. */
  x?: Axis;
  y?: Axis;
}

export function ReverseSeries({ picture, step, onCell, ...figure }: ReverseProps): ReactElement {
  const { feature, x, known, truth, plot } = useWindow(picture);
  const { trace } = picture;
  const frame = trace?.reverse[frameIndexAt(trace.reverse, step)];
  const bands = !frame || frame.step === 0 ? picture.bands?.[feature] : null;
  const single = frame !== undefined && drawsIn(picture, frame.state).length === 1;
  const draws = (frame ? drawsIn(picture, frame.state) : []).map((draw): Mark => {
    const y = acrossGaps(known, frameColumn(picture, frame?.state ?? new Float32Array(), feature, draw));
    return {
      type: "line",
      x,
      y,
      ink: "imputed",
      width: single ? 2 : 1,
      opacity: bands ? 0.22 : single ? 1 : 0.55,
      label: "Draws",
      silent: !!bands,
      lifts: true,
    };
  });
  const marks: Mark[] = [
    { type: "spans", ...spansOf(x, (row) => Number.isNaN(known[row])), ink: "guide" },
    ...draws,
    ...(bands ? answerMarks(x, known, bands) : []),
  ];
  marks.unshift(...unlessEmpty({ type: "line", x, y: known, ink: "observed", label: "Observed" }));
  marks.push(...unlessEmpty({ type: "dots", x, y: truth, ink: "truth", radius: 2.4, label: "Hidden truth" }));
  const onPick = (position: number): void =>
    onCell?.((picture.rows.start + rowAxis(picture.data).rowAt(position)) * picture.data.features.length + feature);
  const words = trace?.betas
    ? {
        title: known.every(Number.isNaN) ? "Reverse: draws emerge from noise" : "Reverse: draws tighten in the gaps",
        hint: "Each draw starts as noise. At step 0 the run's median and bands appear.",
      }
    : {
        title: "The model's answer",
        hint: trace
          ? "This model is not a diffusion; the transport plays its own iterations."
          : "This model answers in one go, so there are no steps to play.",
      };
  const hint = known.some(Number.isNaN)
    ? words.hint
    : "This column has no gap in this window. Drag over the chart to hide some of it.";
  return (
    <Chart
      title={words.title}
      hint={hint}
      marks={marks}
      {...plot}
      {...figure}
      {...(onCell && { onBrush: undefined, onPick })}
    />
  );
}
