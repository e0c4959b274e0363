import type { ReactElement } from "react";
import { extentOf } from "../../../chart/layout.ts";
import type { Picture } from "../../../engine/lab/picture.ts";
import { clamp, range } from "../../../numeric/summary.ts";
import { columnOf } from "../../../table/dataset.ts";
import type { ImageShape } from "../../../table/image.ts";
import { Legend } from "../../charts/Chart.tsx";
import { Figure, type FigureProps } from "../../charts/Figure.tsx";
import { Plot } from "../../charts/Plot.tsx";
import { framePixels, type PixelAt } from "./frames.ts";

const IMAGES = 12;
const MARGIN = 6;

interface Props extends FigureProps {
  picture: Picture;
  shape: ImageShape;
  pixelAt: PixelAt;
}

/** The first rows as square images, as large as the figure allows. */
export function ImageSheet({ picture, shape: { first, side }, pixelAt, ...figure }: Props): ReactElement {
  const pixels = range(side ** 2);
  const ends = picture.trace?.reverse.at(-1)?.state;
  const known = pixels.map((pixel) => columnOf(picture.data, first + pixel));
  const anyKnown = known.some((column) => column.some(Number.isFinite));
  const drawn = anyKnown || !ends ? [] : [pixels.map((pixel) => framePixels(picture, ends)(0, first + pixel))];
  const [low, high] = extentOf([...known, ...drawn]);
  const images = range(Math.min(IMAGES, picture.data.rows)).map((row) =>
    pixels.map((pixel) => pixelAt(row, first + pixel)),
  );
  const keys = [
    { type: "bars", x: [], y: [], ink: "observed", label: "High values" } as const,
    ...(images.flat().some(Number.isNaN)
      ? [{ type: "spans", from: [], to: [], ink: "truth", label: "Gap" } as const]
      : []),
  ];
  return (
    <Figure {...figure}>
      <Legend marks={keys} />
      <Plot
        name={figure.title}
        height={210}
        x={{ hidden: true, domain: [0, 1] }}
        y={{ hidden: true, domain: [0, 1] }}
        marks={[]}
        read={() => null}
        underlay={(context, { left, right, top, bottom }, colours) => {
          const pitchFor = (across: number): number =>
            Math.min((right - left) / across, (bottom - top) / Math.ceil(images.length / across));
          const across = [2, 3, 4, 6, 12].reduce((a, b) => (pitchFor(b) > pitchFor(a) ? b : a));
          const pitch = pitchFor(across);
          const edge = (index: number, part: number): number =>
            Math.round(index * pitch + (part * (pitch - MARGIN)) / side);
          context.save();
          context.translate(Math.round((left + right - across * pitch) / 2), Math.round(top));
          images.forEach((image, at) => {
            image.forEach((value, pixel) => {
              const [x, toX] = [0, 1].map((end) => edge(at % across, (pixel % side) + end));
              const [y, toY] = [0, 1].map((end) => edge(Math.floor(at / across), Math.floor(pixel / side) + end));
              const gap = Number.isNaN(value);
              context.fillStyle = colours(gap ? "truth" : "observed");
              context.globalAlpha = gap ? 0.35 : 0.05 + 0.95 * clamp((value - low) / (high - low), 0, 1);
              context.fillRect(x, y, toX - x, toY - y);
            });
          });
          context.restore();
        }}
      />
    </Figure>
  );
}
