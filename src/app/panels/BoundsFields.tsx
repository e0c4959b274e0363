import type { ReactElement } from "react";
import { changeExperiment, useStore } from "../state/store.ts";
import { NumberField } from "../ui/fields.tsx";

/** Bounds for the column being shown. */
export function BoundsFields(): ReactElement | null {
  const feature = useStore((state) => state.file?.data.features[state.feature]);
  const bounds = useStore((state) => state.experiment.bounds);
  if (!feature || feature.kind === "category") return null;
  const own = bounds.find(({ column }) => column === feature.name) ?? { column: feature.name, min: null, max: null };
  const set = (end: "min" | "max", value: number | null): void => {
    const changed = [...bounds.filter((other) => other !== own), { ...own, [end]: value }];
    changeExperiment({ bounds: changed.filter(({ min, max }) => min !== null || max !== null) });
  };
  const hint = "Draws beyond it are moved there, and counted.";
  return (
    <>
      <NumberField
        label={`Least ${feature.name}`}
        hint={hint}
        value={own.min}
        onChange={(value) => set("min", value)}
        onClear={() => set("min", null)}
      />
      <NumberField
        label={`Greatest ${feature.name}`}
        hint={hint}
        value={own.max}
        onChange={(value) => set("max", value)}
        onClear={() => set("max", null)}
      />
    </>
  );
}
