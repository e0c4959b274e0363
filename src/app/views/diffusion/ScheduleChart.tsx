import { type ReactElement, useRef } from "react";
import { noteOn } from "../../../chart/notes.ts";
import { alphaBars } from "../../../diffusion/schedule.ts";
import type { ScheduleName } from "../../../engine/lab/schedules.ts";
import { range } from "../../../numeric/summary.ts";
import { Chart } from "../../charts/Chart.tsx";
import { goToStep } from "../../state/playback.ts";
import { useModel } from "../../state/selectors.ts";
import { setState, useStore } from "../../state/store.ts";
import { type Choice, SelectField } from "../../ui/fields.tsx";
import type { PictureProps } from "./frames.ts";
import { stepRule } from "./marks.ts";
import { knotsOf, moveKnot } from "./schedule-knots.ts";

const CHOICES: Choice<ScheduleName | "own" | "drawn">[] = [
  { value: "own", label: "Own" },
  { value: "linear", label: "Linear" },
  { value: "quadratic", label: "Quadratic" },
  { value: "cosine", label: "Cosine" },
  { value: "learned", label: "Learned" },
];

/** How near a press must be to a handle, as a share of the plot's width and height. */
const REACH = { x: 0.07, y: 0.14 };

export function ScheduleChart({ picture, step, betas }: PictureProps & { betas: number[] }): ReactElement {
  const own = picture.ownSchedule ?? "own";
  const series = picture.data.kind === "series";
  const asked = useStore((state) => state.schedule);
  const chosen = asked === null || (asked === "learned" && !series) ? own : Array.isArray(asked) ? "drawn" : asked;
  const knots = Array.isArray(asked) ? asked : knotsOf(betas);
  const knotSteps = knots.map((_, knot) => ((knot + 1) * betas.length) / knots.length);
  const held = useRef(-1);
  const onPick = (at: number, height: number, pressed: boolean): void => {
    if (pressed) {
      held.current = knots.findIndex(
        (knot, index) => Math.abs(knotSteps[index] - at) < REACH.x * betas.length && Math.abs(knot - height) < REACH.y,
      );
    }
    if (held.current < 0) goToStep(Math.round(at));
    else if (!pressed) moveKnot(knots, held.current, height);
  };
  const trained = useModel(picture.model)?.tensors;
  const hint =
    chosen === own
      ? "How fast noise replaces the signal, in shares of the variance. Drag a ring."
      : trained
        ? "For these pictures only: the network was trained on another."
        : chosen === "learned"
          ? "Learned from this file by StaTS's spectral terms."
          : "The exact denoiser works on any schedule.";
  const options = CHOICES.filter(({ value }) => (value === "own" ? own === "own" : value !== "learned" || series));
  const line = { type: "line", x: range(betas.length + 1), ink: "noise" } as const;
  const signal = { ...line, y: alphaBars(betas), ink: "observed", label: "Signal left" } as const;
  const noise = { ...line, y: signal.y.map((left) => 1 - left), label: "Noise so far" };
  const added = { ...line, y: [Number.NaN, ...betas], label: "Each step, β" };
  return (
    <Chart
      title="Schedule"
      caption={chosen !== own && trained ? <h3 title={hint}>Schedule, untrained</h3> : undefined}
      hint={hint}
      span={picture.spectra ? 4 : 12}
      height={120}
      actions={
        <SelectField<ScheduleName | "own" | "drawn">
          label="Shape"
          value={chosen}
          options={chosen === "drawn" ? [...options, { value: chosen, label: "Drawn" }] : options}
          onChange={(name) => setState({ schedule: name === own || name === "own" || name === "drawn" ? null : name })}
        />
      }
      x={{ label: "Step", whole: true }}
      y={{ domain: [0, 1], percent: true }}
      onPick={onPick}
      marks={[
        stepRule(step),
        { ...added, width: 1.2, dashed: true },
        { ...noise, width: 2 },
        { ...signal, width: 2 },
        { type: "dots", x: knotSteps, y: knots, ink: "observed", hollow: true, radius: 4.5 },
      ]}
      notes={[noteOn(signal, 0.34, "left"), noteOn(noise, 0.56, "right"), noteOn(added, 0.92, "left")]}
    />
  );
}
