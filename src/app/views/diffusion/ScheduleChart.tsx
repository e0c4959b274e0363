import { type ReactElement, useRef } from "react";
import { alphaBars } from "../../../diffusion/schedule.ts";
import type { ScheduleName } from "../../../engine/lab/schedules.ts";
import { range } from "../../../numeric/summary.ts";
import { Chart } from "../../charts/Chart.tsx";
import { goToStep } from "../../state/playback.ts";
import { useModel } from "../../state/selectors.ts";
import { setState, useStore } from "../../state/store.ts";
import { type Choice, Segmented } from "../../ui/fields.tsx";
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
      ? "How fast noise replaces the signal. Drag a ring."
      : trained
        ? "For these pictures only: the network was trained on another."
        : chosen === "learned"
          ? "Learned from this file by StaTS's spectral terms."
          : "The exact denoiser works on any schedule.";
  const options = CHOICES.filter(({ value }) => (value === "own" ? own === "own" : value !== "learned" || series));
  return (
    <Chart
      title="Schedule"
      hint={hint}
      span={picture.spectra ? 4 : 12}
      height={picture.spectra ? 150 : 120}
      actions={
        <Segmented
          label="Schedule"
          value={chosen}
          options={options}
          onChange={(name) => setState({ schedule: name === own || name === "own" || name === "drawn" ? null : name })}
        />
      }
      x={{ label: "Step", whole: true }}
      y={{ label: "Share of variance", domain: [0, 1] }}
      onPick={onPick}
      marks={[
        stepRule(step),
        {
          type: "line",
          x: range(betas.length + 1),
          y: alphaBars(betas),
          ink: "observed",
          width: 2,
          label: "Signal left",
        },
        {
          type: "line",
          x: betas.map((_, index) => index + 1),
          y: betas,
          ink: "noise",
          width: 2,
          label: "Noise added, β",
        },
        { type: "dots", x: knotSteps, y: knots, ink: "observed", hollow: true, radius: 4.5 },
      ]}
    />
  );
}
