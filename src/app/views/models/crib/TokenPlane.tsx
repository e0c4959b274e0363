import { type ReactElement, useMemo } from "react";
import { type CribProbe, type CribView, tokenCountOf } from "../../../../models/forecasters/crib/probe.ts";
import { principalPlane } from "../../../../numeric/principal-plane.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { planePoints } from "../../diffusion/plane.ts";

export function TokenPlane({ probe, second }: { probe: CribProbe; second: CribView }): ReactElement {
  const { means } = probe.views[0];
  const project = useMemo(() => principalPlane(means, means.length / tokenCountOf(probe)), [means, probe]);
  const [{ x, y }, { x: toX, y: toY }] = [means, second.means].map((tokens) => planePoints(project(tokens)));
  return (
    <Chart
      title="Tokens stay put"
      hint="Each line joins a patch to itself under the extra gaps."
      span={4}
      x={{ label: "First principal axis" }}
      y={{ label: "Second principal axis" }}
      marks={[
        { type: "segments", x, y, toX, toY, ink: "guide" },
        { type: "dots", x, y, ink: "imputed", radius: 3, label: "As given" },
        { type: "dots", x: toX, y: toY, ink: "series2", radius: 3, hollow: true, label: "With extra gaps" },
      ]}
    />
  );
}
