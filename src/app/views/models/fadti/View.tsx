import type { ReactElement } from "react";
import type { FadtiProbe } from "../../../../models/series/fadti/probe.ts";
import { ReverseSeries } from "../../diffusion/SeriesPictures.tsx";
import { placeOf } from "../common/grids.ts";
import type { ModelViewProps } from "../view.ts";
import { Projection } from "./Projection.tsx";
import { SpectrumRepair } from "./SpectrumRepair.tsx";

export default function FadtiView({ picture, step, feature }: ModelViewProps): ReactElement | null {
  const probe = picture.trace?.probe as FadtiProbe | undefined;
  if (!probe) return null;
  return (
    <>
      <ReverseSeries picture={picture} step={step} title="Drag to widen a gap" />
      <SpectrumRepair picture={picture} step={step} feature={feature} />
      <Projection probe={probe} step={step} column={placeOf(picture, probe.names, feature)} />
    </>
  );
}
