import type { ReactElement } from "react";
import { Chart } from "../../charts/Chart.tsx";
import type { FigureProps } from "../../charts/Figure.tsx";
import { frameIndexAt } from "../../state/playback.ts";
import { useStore } from "../../state/store.ts";
import type { PictureProps } from "./frames.ts";
import { planeAxes, planePoints } from "./plane.ts";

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
        { type: "dots", ...planePoints(forward[0]), ink: "guide", opacity: 0.45, label: "Before noise" },
        { type: "dots", ...moving, opacity: 0.75 },
      ]}
    />
  );
}
