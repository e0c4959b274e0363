import { type ReactElement, useMemo } from "react";
import type { ProcessProbe } from "../../../../models/series/process-diffusion/probe.ts";
import { NumbersOnly } from "../common/NumbersOnly.tsx";
import type { ModelViewProps } from "../view.ts";
import { Curves } from "./Curves.tsx";
import { NoiseBench } from "./NoiseBench.tsx";

export default function ProcessDiffusionView({ run, picture, step, feature }: ModelViewProps): ReactElement {
  const { trace, width } = picture;
  const probe = trace?.probe as ProcessProbe | undefined;
  const place = picture.columns[feature];
  const clean = useMemo(() => trace?.forward[0].subarray((trace.firstNoisedRow ?? 0) * width), [trace, width]);
  if (!trace?.betas || !probe || !place || !clean) return <NumbersOnly />;
  return (
    <>
      <NoiseBench
        key={`${run.id} ${probe.times}`}
        probe={probe}
        betas={trace.betas}
        clean={clean}
        width={width}
        index={place.index}
        step={step}
      />
      <Curves picture={picture} grids={probe.grids} feature={feature} place={place} />
    </>
  );
}
