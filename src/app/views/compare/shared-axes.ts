/** One window and one scale for the pictures of several runs, whose models may each read a window of their own length. */
import { extentOf } from "../../../chart/layout.ts";
import type { Axis } from "../../../chart/spec.ts";
import type { Picture } from "../../../engine/lab/picture.ts";
import { columnOf } from "../../../table/dataset.ts";
import { featureLabel, rowAxis } from "../../charts/data-axes.ts";
import type { CloudAxis } from "../diffusion/Cloud.tsx";
import { truthColumn } from "../diffusion/frames.ts";

/** The rows that all the pictures have, counted from this one's first. */
function sharedRows({ rows }: Picture, pictures: Picture[]): [start: number, end: number] {
  const start = Math.max(...pictures.map((each) => each.rows.start));
  const end = Math.min(...pictures.map((each) => each.rows.end));
  return start < end ? [start - rows.start, end - rows.start] : [0, rows.end - rows.start];
}

export function sharedTimeAxis(picture: Picture, pictures: Picture[]): Axis {
  return rowAxis(picture.data, ...sharedRows(picture, pictures)).axis;
}

/** It holds the values, the truth and every run's bands. */
export function sharedValueAxis(pictures: Picture[], feature: number): CloudAxis {
  const values = pictures.flatMap((picture) => {
    const { median, low, high } = picture.bands?.[feature] ?? {};
    const bands = picture.data.kind === "table" ? [median] : [median, low, high];
    const columns = [columnOf(picture.data, feature), truthColumn(picture, feature), ...bands];
    return columns.map((column) => column?.subarray(...sharedRows(picture, pictures)) ?? []);
  });
  const margin = pictures[0].data.kind === "table" ? 0.14 : 0.06;
  return { label: featureLabel(pictures[0].data.features[feature]), domain: extentOf(values, margin) };
}
