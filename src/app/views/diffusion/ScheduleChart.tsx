import type { ReactElement } from "react";
import { alphaBars } from "../../../diffusion/schedule.ts";
import type { ScheduleName } from "../../../engine/lab/schedules.ts";
import { range } from "../../../numeric/summary.ts";
import { Chart } from "../../charts/Chart.tsx";
import { goToStep } from "../../state/playback.ts";
import { useModel } from "../../state/selectors.ts";
import { setState, useStore } from "../../state/store.ts";
import { type Choice, Segmented } from "../../ui/fields.tsx";
import type { PictureProps } from "./SeriesPictures.tsx";

const CHOICES: Choice<ScheduleName | "own">[] = [
  { value: "own", label: "Own" },
  { value: "linear", label: "Linear" },
  { value: "quadratic", label: "Quadratic" },
  { value: "cosine", label: "Cosine" },
  { value: "learned", label: "Learned" },
];

export function ScheduleChart({ picture, step, betas }: PictureProps & { betas: number[] }): ReactElement {
  const own = picture.ownSchedule ?? "own";
  const series = picture.data.kind === "series";
  const asked = useStore((state) => state.schedule);
  const chosen = asked === null || (asked === "learned" && !series) ? own : asked;
  const trained = useModel(picture.model)?.tensors;
  const hint =
    chosen === own
      ? "How fast noise replaces the signal."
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
          onChange={(name) => setState({ schedule: name === own || name === "own" ? null : name })}
        />
      }
      x={{ label: "Step", whole: true }}
      y={{ label: "Share of variance", domain: [0, 1] }}
      onPick={(at) => goToStep(Math.round(at))}
      marks={[
        { type: "rule", x: step, ink: "observed", opacity: 0.5 },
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
      ]}
    />
  );
}
