import type { ReactElement } from "react";
import type { AutoChoice, AutoProbe } from "../../../../models/lacuna/auto/types.ts";
import CopulaView from "../copula/View.tsx";
import type { ModelViewProps } from "../view.ts";
import { Choice } from "./Choice.tsx";

const HINT = "The Gaussian's bell, and the shape that the candidates below give this gap together.";

export default function AutoView(props: ModelViewProps): ReactElement {
  const probe = props.picture.trace?.probe as AutoProbe | undefined;
  const choice = (props.run.probes.choice?.at(-1) as AutoChoice | undefined) ?? probe?.choice;
  return (
    <>
      {probe && <CopulaView {...props} hint={HINT} />}
      {choice && <Choice choice={choice} />}
    </>
  );
}
