import type { ReactElement } from "react";
import type { AutoProbe } from "../../../../models/lacuna/auto/probe.ts";
import type { AutoChoice } from "../../../../models/lacuna/auto/types.ts";
import { Correlations } from "../common/Correlations.tsx";
import type { ModelViewProps } from "../view.ts";
import { Choice } from "./Choice.tsx";

export default function AutoView({ run, picture, feature }: ModelViewProps): ReactElement {
  const probe = picture.trace?.probe as AutoProbe | undefined;
  const choice = (run.probes.choice?.at(-1) as AutoChoice | undefined) ?? probe?.choice;
  return (
    <>
      {choice && <Choice choice={choice} />}
      {probe && <Correlations probe={probe.gaussian} column={picture.data.features[feature].name} />}
    </>
  );
}
