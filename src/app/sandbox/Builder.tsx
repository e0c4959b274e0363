import { type ReactElement, useState } from "react";
import { SliderField } from "../ui/fields.tsx";
import { builtSeries, type Recipe } from "./made.ts";
import { useOpening } from "./use-opening.ts";

const KNOBS: { name: keyof Recipe; label: string; min: number; max: number; step: number }[] = [
  { name: "trend", label: "Trend", min: -3, max: 3, step: 0.1 },
  { name: "slow", label: "Slow season", min: 0, max: 2, step: 0.1 },
  { name: "period", label: "Its period", min: 8, max: 48, step: 1 },
  { name: "fast", label: "Fast season", min: 0, max: 2, step: 0.1 },
  { name: "noise", label: "Noise", min: 0, max: 2, step: 0.05 },
];

export function Builder({ unasked }: { unasked: boolean }): ReactElement {
  const [recipe, setRecipe] = useState<Recipe>({ trend: 0.5, slow: 1, period: 24, fast: 0.3, noise: 0.1 });
  useOpening(builtSeries(recipe), unasked);
  return (
    <div className="sliders">
      {KNOBS.map(({ name, ...knob }) => (
        <SliderField
          key={name}
          {...knob}
          value={recipe[name]}
          text={String(recipe[name])}
          onChange={(value) => setRecipe({ ...recipe, [name]: value })}
        />
      ))}
    </div>
  );
}
