import type { Ink } from "../../../../chart/spec.ts";
import type { Picture } from "../../../../engine/lab/picture.ts";
import type { Trace } from "../../../../models/contract.ts";
import type { LatentProbe } from "../../../../models/tables/latent-diffusion/probe.ts";
import { deviation, mean, range } from "../../../../numeric/summary.ts";
import { columnOf } from "../../../../table/dataset.ts";
import { frameColumn } from "../../diffusion/frames.ts";

export interface Reading {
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

export function estimatorsOf({ trace, probe: { rival, reconstruction } }: Reading): Estimator[] {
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
export function followedRow({ data: { rows, features, values } }: Picture): number {
  const gapsIn = (row: number): number =>
    values.subarray(row * features.length, (row + 1) * features.length).filter(Number.isNaN).length;
  const counts = range(rows).map((row) => gapsIn(row) || Infinity);
  return counts.indexOf(Math.min(...counts));
}

/** Each varying column of numbers, with its mean and deviation among the rows shown. */
export function numberColumns({ picture, trace }: Reading): { feature: number; centre: number; spread: number }[] {
  const last = trace.reverse[trace.reverse.length - 1].state;
  return picture.columns.flatMap((column, feature) => {
    const known = columnOf(picture.data, feature);
    const values = known.some(Number.isFinite) ? known : frameColumn(picture, last, feature);
    return column && deviation(values) > 0 ? [{ feature, centre: mean(values), spread: deviation(values) }] : [];
  });
}
