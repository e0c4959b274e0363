import type { ReactElement } from "react";
import type { MasksProbe } from "../../../../models/common/conditional/probe.ts";
import type { CsdiProbe } from "../../../../models/series/csdi/probe.ts";
import { partOf } from "../../../../numeric/grids.ts";
import { ReverseSeries } from "../../diffusion/SeriesPictures.tsx";
import { GapCurves } from "../common/GapCurves.tsx";
import { nearestTo, placeOf } from "../common/grids.ts";
import type { ModelViewProps } from "../view.ts";
import { CellAttention } from "./CellAttention.tsx";
import { TrainingMasks } from "./TrainingMasks.tsx";

export default function CsdiView({ run, picture, step, feature }: ModelViewProps): ReactElement | null {
  const { trace } = picture;
  if (!trace) return null;
  const probe = trace.probe as CsdiProbe;
  const masks = run.probes.masks?.at(-1) as MasksProbe | undefined;
  const column = placeOf(picture, probe.names, feature);
  const left = nearestTo(probe.steps, step);
  const index = trace.reverse.findIndex((frame) => frame.step === left.step);
  const firstDraw = (grid: Float32Array): Float32Array => partOf(grid, probe.visible.length, 0);
  return (
    <>
      {masks && <TrainingMasks masks={masks} names={probe.names} />}
      <ReverseSeries picture={picture} step={step} span={masks ? 6 : 12} title="Known cells stay still" />
      <CellAttention probe={probe} step={step} column={column} />
      <GapCurves
        title="One step"
        hint={`At step ${left.step}, taking the predicted noise from one draw's state leaves an estimate of the clean values.`}
        probe={probe}
        column={column}
        curves={[
          { grid: firstDraw(trace.reverse[index].state), ink: "guide", label: "State" },
          { grid: left.noise, ink: "noise", label: "Predicted noise" },
          { grid: firstDraw(trace.reverse[index + 1].clean), ink: "imputed", label: "Clean estimate" },
        ]}
      />
    </>
  );
}
