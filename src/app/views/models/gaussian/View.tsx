import type { ReactElement } from "react";
import type { GaussianProbe } from "../../../../models/lacuna/gaussian/trace.ts";
import { Correlations } from "../common/Correlations.tsx";
import type { ModelViewProps } from "../view.ts";

export default function GaussianView({ picture, feature }: ModelViewProps): ReactElement {
  return <Correlations probe={picture.trace?.probe as GaussianProbe} column={picture.data.features[feature].name} />;
}
