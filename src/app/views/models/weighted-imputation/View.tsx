import type { ReactElement } from "react";
import { Parts } from "../common/Parts.tsx";
import type { ModelViewProps } from "../view.ts";
import { Example } from "./Example.tsx";
import { Shift } from "./Shift.tsx";

export default function WeightedView(props: ModelViewProps): ReactElement {
  return <Parts parts={{ "The shift in your data": <Shift {...props} />, "Why weights help": <Example /> }} />;
}
