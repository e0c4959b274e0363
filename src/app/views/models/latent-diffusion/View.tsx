import { type ReactElement, useMemo } from "react";
import type { Ink, Mark } from "../../../../chart/spec.ts";
import type { Picture } from "../../../../engine/lab/picture.ts";
import type { Trace } from "../../../../models/contract.ts";
import type { LatentProbe } from "../../../../models/latent-diffusion/probe.ts";
import { deviation, mean, range } from "../../../../numeric/summary.ts";
import { columnOf } from "../../../../table/dataset.ts";
import { imageShapeOf } from "../../../../table/image.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { frameIndexAt } from "../../../state/playback.ts";
import { frameColumn } from "../../diffusion/frames.ts";
import { framePixels, ImageSheet } from "../../diffusion/ImageSheet.tsx";
import { planeAxes, planePoints } from "../../diffusion/LatentCloud.tsx";
import type { ModelViewProps } from "../view.ts";

/** An arrow shows the move that its force would make at this variance. */
const ARROW = 0.4;

interface Props {
  picture: Picture;
  trace: Trace;
  probe: LatentProbe;
  /** The reverse frame shown. */
  at: number;
}

interface Estimator {
  label: string;
  ink: Ink;
  frames: Float32Array[];
}

function estimatorsOf({ trace, probe: { rival, reconstruction } }: Props): Estimator[] {
  const all: Estimator[] = [
    {
      label: trace.latent ? "Latent space" : "Data space",
      ink: "imputed",
      frames: trace.reverse.map(({ clean }) => clean),
    },
  ];
  if (rival) all.push({ label: "Data space", ink: "series4", frames: rival });
  if (reconstruction)
    all.push({ label: "Autoencoder alone", ink: "guide", frames: trace.reverse.map(() => reconstruction) });
  return all;
}

/** The row with the fewest gaps among those that have any, since it has the most to be guided by. */
function followedRow({ data: { rows, features, values } }: Picture): number {
  const gapsIn = (row: number): number =>
    values.subarray(row * features.length, (row + 1) * features.length).filter(Number.isNaN).length;
  const counts = range(rows).map((row) => gapsIn(row) || Infinity);
  return counts.indexOf(Math.min(...counts));
}

/** Each varying column of numbers, with its mean and deviation among the rows shown. */
function numberColumns({ picture, trace }: Props): { feature: number; centre: number; spread: number }[] {
  const last = trace.reverse[trace.reverse.length - 1].state;
  return picture.columns.flatMap((column, feature) => {
    const known = columnOf(picture.data, feature);
    const values = known.some(Number.isFinite) ? known : frameColumn(picture, last, feature);
    return column && deviation(values) > 0 ? [{ feature, centre: mean(values), spread: deviation(values) }] : [];
  });
}

function Path({ picture, probe: { codes, moves }, at }: Props): ReactElement {
  const row = followedRow(picture);
  const [x, y] = [0, 1].map((axis) => moves.slice(0, at + 1).map(({ position }) => position[2 * row + axis]));
  const arrow = (force: Float32Array, ink: Ink, label: string): Mark => ({
    type: "segments",
    x: [x[at]],
    y: [y[at]],
    toX: [x[at] + ARROW * force[2 * row]],
    toY: [y[at] + ARROW * force[2 * row + 1]],
    width: 2.5,
    ink,
    label,
  });
  return (
    <Chart
      title={`The path of row ${picture.rows.start + row + 1}`}
      hint="The score pulls towards likely rows, guidance towards this row's known cells. This plane shows only part of each."
      height={230}
      {...planeAxes([codes, moves[0].position])}
      marks={[
        { type: "dots", ...planePoints(codes), ink: "guide", opacity: 0.4, label: "Rows", silent: true },
        {
          type: "segments",
          x: x.slice(0, -1),
          y: y.slice(0, -1),
          toX: x.slice(1),
          toY: y.slice(1),
          ink: "imputed",
          opacity: 0.6,
          label: "Path",
        },
        arrow(moves[at].score, "noise", "Score"),
        arrow(moves[at].guidance, "series2", "Guidance"),
        { type: "dots", x: [x[at]], y: [y[at]], ink: "imputed", radius: 4.5 },
      ]}
    />
  );
}

function Estimate(props: Props): ReactElement {
  const { picture, at } = props;
  const { data, truth } = picture;
  const row = followedRow(picture);
  const columns = numberColumns(props);
  const dots = (
    valueIn: (feature: number) => number,
    shift = 0,
  ): { type: "dots"; x: number[]; y: number[]; radius: number } => ({
    type: "dots",
    x: columns.map((_, place) => place + shift),
    y: columns.map(({ feature, centre, spread }) => (valueIn(feature) - centre) / spread),
    radius: 3.5,
  });
  return (
    <Chart
      title="Its estimate closes in"
      hint="The clean row that each model expects at this step. Nothing is pasted in: guidance alone draws it to the known cells."
      height={230}
      x={{ names: columns.map(({ feature }) => data.features[feature].name), domain: [-0.5, columns.length - 0.5] }}
      y={{ label: "Deviations from the mean", domain: [-3.5, 3.5] }}
      marks={[
        { ...dots((feature) => data.values[row * data.features.length + feature]), ink: "observed", label: "Observed" },
        {
          ...dots((feature) => truth[row * data.features.length + feature]),
          ink: "truth",
          hollow: true,
          label: "Hidden truth",
        },
        ...estimatorsOf(props)
          .slice(0, props.probe.rival ? 2 : 1)
          .map(({ frames, ink, label }, index) => ({
            ...dots((feature) => framePixels(picture, frames[at])(row, feature), index === 0 ? -0.15 : 0.15),
            ink,
            label,
          })),
      ]}
    />
  );
}

function Errors({
  against,
  title,
  hint,
  ...props
}: Props & { against: Float64Array; title: string; hint: string }): ReactElement {
  const { picture, trace, at } = props;
  const columns = numberColumns(props);
  const errorOf = (frame: Float32Array): number => {
    const valueAt = framePixels(picture, frame);
    let [sum, count] = [0, 0];
    for (const { feature, spread } of columns) {
      for (let row = 0; row < picture.data.rows; row++) {
        const error = Math.abs(valueAt(row, feature) - against[row * picture.columns.length + feature]) / spread;
        if (Number.isNaN(error)) continue;
        sum += error;
        count++;
      }
    }
    return sum / count;
  };
  // biome-ignore lint/correctness/useExhaustiveDependencies: all else follows from the picture.
  const lines = useMemo(
    () =>
      estimatorsOf(props).map(
        ({ frames, ...style }): Mark => ({
          type: "line",
          x: range(frames.length),
          y: frames.map(errorOf),
          width: 2,
          ...style,
        }),
      ),
    [picture],
  );
  return (
    <Chart
      title={title}
      hint={hint}
      span={4}
      height={150}
      x={{ label: "Denoising steps taken", whole: true, domain: [0, trace.reverse.length - 1] }}
      y={{ label: "Mean error, deviations" }}
      marks={[{ type: "rule", y: 0, ink: "guide" }, { type: "rule", x: at, ink: "observed", opacity: 0.5 }, ...lines]}
    />
  );
}

export default function LatentDiffusionView({ picture, step }: ModelViewProps): ReactElement | null {
  const { trace, data, truth } = picture;
  if (!trace?.probe) return null;
  const props = { picture, trace, probe: trace.probe as LatentProbe, at: frameIndexAt(trace.reverse, step) };
  const shape = imageShapeOf(data.features);
  const guided = data.values.some(Number.isFinite);
  const scored = truth.some(Number.isFinite);
  const sheets = estimatorsOf(props).slice(0, props.probe.rival ? 2 : 1);
  return (
    <>
      <Path {...props} />
      {shape ? (
        sheets.map(({ label, frames }) => (
          <ImageSheet
            key={label}
            title={label}
            hint="The clean images expected at this step."
            span={sheets.length > 1 ? 3 : 6}
            picture={picture}
            shape={shape}
            pixelAt={framePixels(picture, frames[props.at])}
          />
        ))
      ) : (
        <Estimate {...props} />
      )}
      {guided && (
        <Errors {...props} against={data.values} title="Error on known cells" hint="What guidance works to lower." />
      )}
      {scored && (
        <Errors
          {...props}
          against={truth}
          title="Error on hidden cells"
          hint="Of one draw, which errs more than the median of many."
        />
      )}
      {guided && (
        <Chart
          title="Do the two pulls agree?"
          hint="Below 0, the known cells pull against what is likely."
          span={scored ? 4 : 8}
          height={150}
          x={{ label: "Denoising steps taken", whole: true }}
          y={{ label: "Mean cosine", domain: [-1, 1] }}
          marks={[
            { type: "rule", x: props.at, ink: "observed", opacity: 0.5 },
            {
              type: "line",
              x: range(trace.reverse.length),
              y: props.probe.moves.map(({ cosine }) => cosine),
              ink: "series2",
              width: 2,
              label: "Score and guidance",
            },
          ]}
        />
      )}
    </>
  );
}
