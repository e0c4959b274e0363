import type { ReactElement } from "react";
import { extentOf } from "../../../chart/layout.ts";
import type { Axis } from "../../../chart/spec.ts";
import { Chart } from "../../charts/Chart.tsx";
import type { FigureProps } from "../../charts/Figure.tsx";
import { frameIndexAt } from "../../state/playback.ts";
import { useStore } from "../../state/store.ts";
import type { PictureProps } from "./SeriesPictures.tsx";

/** From points laid out as [rows, 2]. */
export function planePoints(points: Float32Array): { x: Float32Array; y: Float32Array } {
  return { x: points.filter((_, at) => at % 2 === 0), y: points.filter((_, at) => at % 2 === 1) };
}

export function planeAxes(frames: Float32Array[]): { x: Axis; y: Axis } {
  const points = frames.map(planePoints);
  return {
    x: {
      label: "First principal axis",
      domain: extentOf(
        points.map(({ x }) => x),
        0.04,
      ),
    },
    y: {
      label: "Second principal axis",
      domain: extentOf(
        points.map(({ y }) => y),
        0.04,
      ),
    },
  };
}

/** Where a latent diffusion's noise really goes. Other models have nothing to show here. */
export function LatentCloud({
  picture: { trace },
  step,
  span,
}: PictureProps & Pick<FigureProps, "span">): ReactElement | null {
  const reversing = useStore((state) => state.direction === "reverse");
  if (!trace?.latent) return null;
  const { size, forward, reverse } = trace.latent;
  const moving = reversing
    ? ({ ...planePoints(reverse[frameIndexAt(trace.reverse, step)]), ink: "imputed", label: "Draws" } as const)
    : ({ ...planePoints(forward[Math.min(step, forward.length - 1)]), ink: "noise", label: "Noised" } as const);
  return (
    <Chart
      title="Latent space: the codes"
      hint={`Each dot is a row's code of ${size} numbers. Noise is added and removed here, then decoded.`}
      span={span}
      height={230}
      {...planeAxes([forward[0], forward[forward.length - 1]])}
      marks={[
        { type: "dots", ...planePoints(forward[0]), ink: "guide", opacity: 0.45, label: "Clean" },
        { type: "dots", ...moving, opacity: 0.75 },
      ]}
    />
  );
}
