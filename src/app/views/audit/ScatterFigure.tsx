import type { ReactElement } from "react";
import type { Mark } from "../../../chart/spec.ts";
import type { Feature } from "../../../table/dataset.ts";
import { Chart } from "../../charts/Chart.tsx";
import { featureLabel } from "../../charts/data-axes.ts";
import { lab } from "../../state/lab.ts";
import { setState, useStore } from "../../state/store.ts";
import { useAnswer } from "../../state/use-answer.ts";
import { SelectField } from "../../ui/fields.tsx";

export function ScatterFigure({
  run,
  features,
  drawn,
}: {
  run: number;
  features: Feature[];
  drawn: string;
}): ReactElement | null {
  const across = useStore((state) => state.feature);
  const chosen = useStore((state) => state.otherFeature);
  const others = features.flatMap(({ name, kind }, value) =>
    kind === "category" || value === across ? [] : [{ value, label: name }],
  );
  const up =
    (others.find(({ value }) => value === chosen) ?? others.find(({ value }) => value > across) ?? others[0])?.value ??
    across;
  const { value: scatter } = useAnswer(`${run} ${across} ${up}`, () => lab.scatter(run, across, up));
  if (others.length === 0) return null;
  const layers: Extract<Mark, { type: "dots" }>[] = scatter
    ? [
        { type: "dots", ...scatter.observed, ink: "observed", opacity: 0.25, radius: 1.8, label: "Observed" },
        { type: "dots", ...scatter.truth, ink: "truth", opacity: 0.6, radius: 1.8, label: "Hidden truth" },
        { type: "dots", ...scatter.drawn, ink: "imputed", opacity: 0.6, radius: 1.8, label: drawn },
      ]
    : [];
  return (
    <Chart
      title="Two columns"
      hint="The model's rows should fall where real rows do."
      span={4}
      actions={
        <SelectField
          label="Against"
          value={up}
          options={others}
          onChange={(otherFeature) => setState({ otherFeature })}
        />
      }
      x={{ label: featureLabel(features[across]) }}
      y={{ label: featureLabel(features[up]) }}
      marks={layers.filter((layer) => layer.x.length > 0)}
    />
  );
}
