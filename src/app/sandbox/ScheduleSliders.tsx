import type { ReactElement } from "react";
import { useStore } from "../state/store.ts";
import { SliderField } from "../ui/fields.tsx";
import { knotsOf, moveKnot } from "../views/diffusion/schedule-knots.ts";

/** The schedule's handles again, for the keyboard. */
export function ScheduleSliders(): ReactElement | null {
  const betas = useStore((state) => state.picture?.trace?.betas);
  const asked = useStore((state) => state.schedule);
  if (!betas) return null;
  const knots = Array.isArray(asked) ? asked : knotsOf(betas);
  return (
    <details className="more">
      <summary>Shape the schedule, or drag its rings</summary>
      <div className="sliders">
        {knots.map((knot, index) => {
          const label = `Signal at step ${Math.round(((index + 1) * betas.length) / knots.length)}`;
          return (
            <SliderField
              key={label}
              label={label}
              value={knot}
              text={knot.toFixed(2)}
              min={0}
              max={1}
              step={0.02}
              onChange={(to) => moveKnot(knots, index, to)}
            />
          );
        })}
      </div>
    </details>
  );
}
