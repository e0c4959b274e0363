import type { ReactElement } from "react";
import { Parts } from "../common/Parts.tsx";
import type { ModelViewProps } from "../view.ts";
import { DenoiserParts } from "./DenoiserParts.tsx";
import { ScheduleBench } from "./ScheduleBench.tsx";
import { Waterfall } from "./Waterfall.tsx";

export default function StatsView(props: ModelViewProps): ReactElement {
  return (
    <Parts
      parts={{
        "Schedule bench": <ScheduleBench key={props.run.id} {...props} />,
        "Spectral waterfall": (
          <>
            <Waterfall {...props} />
            <DenoiserParts {...props} />
          </>
        ),
      }}
    />
  );
}
