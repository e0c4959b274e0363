import { interpolateRgb, rgb } from "d3";
import type { ReactElement } from "react";
import { formatNumber } from "../../chart/format.ts";
import { extentOf } from "../../chart/layout.ts";
import type { Axis, Ink, Mark, Numbers } from "../../chart/spec.ts";
import { clamp, range } from "../../numeric/summary.ts";
import { Figure, type FigureProps } from "./Figure.tsx";
import { Plot, type PlotProps } from "./Plot.tsx";
import type { Colours } from "./use-canvas.ts";

export interface HeatmapProps extends FigureProps, Pick<PlotProps, "height" | "onPick"> {
  /** [rows, columns], with row 0 at the top. NaN is left blank. */
  values: Numbers;
  columns: number;
  /** By default the axes count columns and rows; a domain gives the values at the picture's edges. */
  x: Axis;
  y: Axis;
  /** What the colour stands for. */
  label: string;
  domain?: [number, number];
  /** One ink deepens with the value; two diverge from the middle of the domain. */
  inks?: [Ink] | [Ink, Ink];
  marks?: Mark[];
  format?(value: number): string;
}

const SHADES = 64;

function shadesOf(stops: (Ink | "surface")[], colours: Colours): number[][] {
  return range(SHADES).map((shade) => {
    const along = (shade / (SHADES - 1)) * (stops.length - 1);
    const from = Math.min(Math.floor(along), stops.length - 2);
    const { r, g, b } = rgb(interpolateRgb(colours(stops[from]), colours(stops[from + 1]))(along - from));
    return [r, g, b, 255];
  });
}

export function Heatmap(props: HeatmapProps): ReactElement {
  const { title, hint, actions, span, values, columns, label, inks = ["imputed"], format = formatNumber } = props;
  const rows = values.length / columns;
  const [low, high] = props.domain ?? extentOf([values]);
  const endOf =
    props.format ??
    ((value: number): string => formatNumber(Math.abs(value) < 1 ? Number(value.toPrecision(2)) : value));
  const stops: (Ink | "surface")[] = inks.length === 1 ? ["surface", inks[0]] : [inks[0], "surface", inks[1]];
  const xDomain = props.x.domain ?? [-0.5, columns - 0.5];
  const yDomain = props.y.domain ?? [rows - 0.5, -0.5];
  const indexAt = (value: number, from: number, to: number, count: number): number =>
    clamp(Math.floor(((value - from) / (to - from)) * count), 0, count - 1);
  return (
    <Figure title={title} hint={hint} actions={actions} span={span}>
      <div className="legend ramp">
        {label} <span>{endOf(low)}</span>
        <i style={{ background: `linear-gradient(to right, ${stops.map((stop) => `var(--${stop})`).join(", ")})` }} />
        <span>{endOf(high)}</span>
      </div>
      <Plot
        name={title}
        height={props.height}
        onPick={props.onPick}
        x={{ whole: !props.x.domain, ...props.x, domain: xDomain }}
        y={{ whole: !props.y.domain, ...props.y, domain: yDomain }}
        marks={props.marks ?? []}
        underlay={(context, { left, right, top, bottom }, colours) => {
          if (!(rows >= 1)) return;
          const shades = shadesOf(stops, colours);
          const image = new ImageData(columns, rows);
          for (let cell = 0; cell < values.length; cell++) {
            const shade = shades[Math.round(clamp((values[cell] - low) / (high - low), 0, 1) * (SHADES - 1))];
            if (shade) image.data.set(shade, 4 * cell);
          }
          const cells = new OffscreenCanvas(columns, rows);
          cells.getContext("2d")?.putImageData(image, 0, 0);
          context.imageSmoothingEnabled = columns > right - left || rows > bottom - top;
          context.drawImage(cells, left, top, right - left, bottom - top);
        }}
        read={(x, y, layout) => {
          const column = indexAt(x, xDomain[0], xDomain[1], columns);
          const row = indexAt(y, yDomain[1], yDomain[0], rows);
          const atX = xDomain[0] + ((column + 0.5) / columns) * (xDomain[1] - xDomain[0]);
          const atY = yDomain[1] + ((row + 0.5) / rows) * (yDomain[0] - yDomain[1]);
          return {
            x: layout.x.toPixel(atX),
            y: layout.y.toPixel(atY),
            heading: `${layout.y.describe(atY)}, ${layout.x.describe(atX)}`,
            rows: [{ label, ink: inks[inks.length - 1], text: format(values[row * columns + column]) }],
          };
        }}
      />
    </Figure>
  );
}
