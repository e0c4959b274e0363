import type { ReactElement } from "react";
import { Donors } from "../common/Donors.tsx";
import { Parts } from "../common/Parts.tsx";
import type { ModelViewProps } from "../view.ts";
import { RmseExample, ShiftExample } from "./Examples.tsx";

export default function MiceDrfView(props: ModelViewProps): ReactElement {
  return (
    <Parts
      parts={{ Donors: <Donors {...props} />, "Why RMSE misleads": <RmseExample />, "Under a shift": <ShiftExample /> }}
    />
  );
}
