import type { ReactElement } from "react";
import type { D3vaeProbe } from "../../../../models/forecasters/d3vae/probe.ts";
import { NumbersOnly } from "../common/NumbersOnly.tsx";
import { windowColumn } from "../common/window-column.ts";
import type { ModelViewProps } from "../view.ts";
import { Coupling } from "./Coupling.tsx";
import { Factors } from "./Factors.tsx";
import { Jump } from "./Jump.tsx";

export default function D3vaeView({ run, picture, step, feature }: ModelViewProps): ReactElement {
  const probe = picture.trace?.probe as D3vaeProbe | undefined;
  const column = windowColumn(picture, feature);
  if (!probe || !column) return <NumbersOnly />;
  return (
    <>
      <Coupling key={`${run.id} ${probe.steps}`} probe={probe} column={column} />
      <Jump probe={probe} column={column} step={step} />
      <Factors key={`${run.id} factors ${probe.factors}`} probe={probe} column={column} />
    </>
  );
}
