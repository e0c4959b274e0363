import type { ReactElement } from "react";
import { Parts } from "../shared/Parts.tsx";
import type { ModelViewProps } from "../view.ts";
import { Donors } from "./Donors.tsx";
import { RmseExample, ShiftExample } from "./Examples.tsx";

export default function MiceDrfView(props: ModelViewProps): ReactElement {
  return (
    <Parts
      parts={{ Donors: <Donors {...props} />, "Why RMSE misleads": <RmseExample />, "Under a shift": <ShiftExample /> }}
    />
  );
}
