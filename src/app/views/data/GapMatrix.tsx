import { interpolateRgb, rgb } from "d3";
import { type ReactElement, useMemo, useRef, useState } from "react";
import { formatNumber, formatPercent, shorten } from "../../../chart/format.ts";
import type { Axis } from "../../../chart/spec.ts";
import type { Gaps, OpenedFile } from "../../../engine/lab/reading.ts";
import { clamp, range } from "../../../numeric/summary.ts";
import { formatStamp } from "../../../table/time/format.ts";
import { groupAt } from "../../../table/windows.ts";
import { Figure } from "../../charts/Figure.tsx";
import { Plot, type PlotProps } from "../../charts/Plot.tsx";
import type { Colours } from "../../charts/use-canvas.ts";
import { useLocked } from "../../state/selectors.ts";
import { setState, useStore } from "../../state/store.ts";
import { Segmented, SelectField } from "../../ui/fields.tsx";

/** As many columns as can each carry a name. */
const PAGE = 30;
const CHANNELS = ["r", "g", "b"] as const;
const ORDERS = [
  { value: "file", label: "File order" },
  { value: "gaps", label: "Most gaps first" },
] as const;

/** Dates where the rows are evenly spaced in one series; elsewhere an even scale of dates would mislead. */
function axisOf({ data: { time, rows, groups }, summary }: OpenedFile): Axis & { domain: [number, number] } {
  const even = summary.time?.regular && (summary.absentRows === 0 || summary.absentRowsAdded) && groups.length === 1;
  if (time && even && time.step.unit !== "counter")
    return { scale: "time", domain: [time.stamps[0], time.stamps[rows - 1]] };
  if (groups.length > 1 && groups.every(({ start, end }) => end - start === groups[0].end))
    return { label: "Series", room: 100, names: groups.map(({ name }) => name), domain: [-0.5, groups.length - 0.5] };
  return { label: "Row", whole: true, domain: [0.5, rows + 0.5] };
}

/** Even one gap in a stretch of many rows must show. */
function depthOf(share: number): number {
  return share > 0 ? 0.25 + 0.75 * share : 0;
}

/** One pixel for each bin of each feature shown. */
function imageOf(matrix: Gaps["matrix"], shown: number[], colours: Colours): OffscreenCanvas {
  const width = matrix.missing.length / matrix.bins;
  const present = rgb(interpolateRgb(colours("surface"), colours("guide"))(0.16));
  const [missing, hidden] = [rgb(colours("observed")), rgb(colours("truth"))];
  const image = new ImageData(matrix.bins, shown.length);
  for (let pixel = 0; pixel < matrix.bins * shown.length; pixel++) {
    const cell = (pixel % matrix.bins) * width + shown[Math.floor(pixel / matrix.bins)];
    const [gaps, masked] = [matrix.missing[cell], matrix.hidden[cell]];
    // A stretch with both takes a blend of the two inks.
    const scale = depthOf(gaps + masked) / (gaps + masked || 1);
    for (const [at, part] of CHANNELS.entries()) {
      const shift = gaps * (missing[part] - present[part]) + masked * (hidden[part] - present[part]);
      image.data[4 * pixel + at] = present[part] + scale * shift;
    }
    image.data[4 * pixel + 3] = 255;
  }
  const canvas = new OffscreenCanvas(matrix.bins, shown.length);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/** Averages cells only in a direction that has more of them than pixels, so that the other stays sharp. */
function shrunk(image: OffscreenCanvas, width: number, height: number): OffscreenCanvas {
  const pixels = (cells: number, room: number): number => clamp(Math.floor(room * devicePixelRatio), 1, cells);
  const canvas = new OffscreenCanvas(pixels(image.width, width), pixels(image.height, height));
  const context = canvas.getContext("2d");
  if (context) context.imageSmoothingQuality = "high";
  context?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas;
}

export function GapMatrix({ file, gaps: { matrix, shares } }: { file: OpenedFile; gaps: Gaps }): ReactElement {
  const { data } = file;
  const width = data.features.length;
  const [order, setOrder] = useState<"file" | "gaps">("file");
  const [page, setPage] = useState(-1);
  const locked = useLocked();
  const brushing = useStore((state) => state.experiment.task === "impute") && !locked;
  const swept = useRef<number[]>([]);
  // Hovering repaints, so each theme's image is made once.
  const { shown, images } = useMemo(() => {
    const sorted = range(shares.length).sort((a, b) => (order === "gaps" ? shares[b] - shares[a] : 0));
    const all = page < 0 || page * PAGE >= shares.length;
    return {
      shown: all ? sorted : sorted.slice(page * PAGE, (page + 1) * PAGE),
      images: new Map<string, OffscreenCanvas>(),
    };
  }, [shares, order, page]);
  const lane =
    shown.length <= 40 ? clamp(Math.floor(160 / shown.length), 15, 36) : clamp(Math.floor(600 / shown.length), 1, 8);
  const x = axisOf(file);
  const rowAt = (value: number): number =>
    clamp(Math.floor(((value - x.domain[0]) / (x.domain[1] - x.domain[0])) * data.rows), 0, data.rows - 1);
  const laneAt = (value: number): number => clamp(Math.round(value), 0, shown.length - 1);

  const underlay: PlotProps["underlay"] = (context, { left, right, top, bottom }, colours) => {
    const image = images.get(colours("surface")) ?? imageOf(matrix, shown, colours);
    images.set(colours("surface"), image);
    context.imageSmoothingEnabled = false;
    context.drawImage(shrunk(image, right - left, bottom - top), left, top, right - left, bottom - top);
    if (lane < 8) return;
    for (let at = 1; at < shown.length; at++)
      context.clearRect(
        left,
        Math.round(top + (at * (bottom - top)) / shown.length) - 1,
        right - left,
        lane < 20 ? 1 : 2,
      );
  };
  const read: PlotProps["read"] = (across, up, layout) => {
    const [row, at] = [rowAt(across), laneAt(up)];
    const bin = matrix.edges.findLastIndex((edge) => edge <= row);
    const cell = bin * width + shown[at];
    const place = data.time ? formatStamp(data.time.stamps[row], data.time.step) : `row ${formatNumber(row + 1)}`;
    return {
      x: layout.x.toPixel(across),
      y: layout.y.toPixel(at),
      heading: [data.features[shown[at]].name, groupAt(data, row).name, place].filter(Boolean).join(", "),
      rows: [
        { label: "Missing here", ink: "observed", text: formatPercent(matrix.missing[cell]) },
        { label: "Hidden here", ink: "truth", text: formatPercent(matrix.hidden[cell]) },
        { label: "Missing in the column", ink: "guide", text: formatPercent(shares[shown[at]], 1) },
      ],
    };
  };
  const brush = (from: number, to: number): void => {
    const features = shown.slice(Math.min(...swept.current), Math.max(...swept.current) + 1);
    setState(({ strokes }) => ({ strokes: [...strokes, { rows: [rowAt(from), rowAt(to)], features }] }));
  };
  const pages = range(Math.ceil(width / PAGE)).map((value) => ({
    value,
    label: `${value * PAGE + 1} to ${Math.min(width, (value + 1) * PAGE)}`,
  }));
  const percent = (share: number): string => (share > 0 && share < 0.01 ? "<1%" : formatPercent(share));
  const thinned = shown.length > 40 ? " Show thirty at a time to see every name." : "";
  return (
    <Figure
      title="Where the gaps are"
      hint={`One band for each column, beside its share of gaps.${thinned}${brushing ? " Drag across bands to hide more." : ""}`}
      span={12}
      actions={
        <>
          {width > 40 && (
            <SelectField
              label="Show columns"
              value={page}
              options={[{ value: -1, label: `All ${width}` }, ...pages]}
              onChange={setPage}
            />
          )}
          {width > 2 && <Segmented<typeof order> label="Order" value={order} options={ORDERS} onChange={setOrder} />}
        </>
      }
    >
      <ul className="legend">
        <li>
          <i className="swatch wash" style={{ color: "var(--guide)" }} />
          Present
        </li>
        <li>
          <i className="swatch bars" style={{ color: "var(--observed)" }} />
          Missing
        </li>
        <li>
          <i className="swatch bars" style={{ color: "var(--truth)" }} />
          Hidden for scoring
        </li>
      </ul>
      <div onPointerDownCapture={() => swept.current.splice(0)}>
        <Plot
          name="Missingness matrix"
          height={Math.min(shown.length * lane, 600) + (x.label ? 46 : 30)}
          x={x}
          y={{
            names: shown.map(
              (feature) => `${shorten(data.features[feature].name, 17)}\u2002${percent(shares[feature])}`,
            ),
            domain: [shown.length - 0.5, -0.5],
          }}
          marks={[]}
          underlay={underlay}
          read={read}
          onPick={(_, up) => swept.current.splice(1, 1, laneAt(up))}
          onBrush={brushing ? brush : undefined}
        />
      </div>
    </Figure>
  );
}
