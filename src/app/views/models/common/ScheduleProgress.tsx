import type { ReactElement } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import type { ScheduleUpdate } from "../../../../diffusion/learned-schedule.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import type { Run } from "../../../state/store.ts";
import { flatnessGuides } from "../../diffusion/marks.ts";

const GHOSTS = 10;

export function scheduleUpdates(run: Run): ScheduleUpdate[] {
  return (run.probes.schedule ?? []) as ScheduleUpdate[];
}

/** A curve's start, some of its earlier shapes, and the latest. */
function trail(updates: ScheduleUpdate[], first: number, curve: (update: ScheduleUpdate) => number[]): Mark[] {
  const x = curve(updates[0]).map((_, index) => first + index);
  // Most of the bending happens early, so that is where most ghosts stand.
  const ghosts = range(GHOSTS).map((ghost) => updates[Math.floor(((ghost + 1) / (GHOSTS + 1)) ** 2 * updates.length)]);
  return [
    ...ghosts.map((update): Mark => ({ type: "line", x, y: curve(update), ink: "noise", width: 1, opacity: 0.2 })),
    { type: "line", x, y: curve(updates[0]), ink: "guide", dashed: true, label: "First update" },
    { type: "line", x, y: curve(updates[updates.length - 1]), ink: "noise", width: 2.4, label: "Learned" },
  ];
}

interface ScheduleProgressProps {
  updates: ScheduleUpdate[];
  /** The schedule that learning started from. */
  template?: number[];
  /** Ends the first hint, to say what the updates were taken on. */
  source?: string;
}

/** The schedule and its flatness trajectory as they are learned. */
export function ScheduleProgress({ updates, template, source = "" }: ScheduleProgressProps): ReactElement | null {
  const latest = updates.at(-1);
  if (!latest) return null;
  const steps = latest.betas.length;
  const resting = range(steps).filter((index) => latest.box.includes(latest.betas[index]));
  const bounds: Mark = {
    type: "dots",
    x: resting.map((index) => index + 1),
    y: resting.map((index) => latest.betas[index]),
    ink: "warning",
    radius: 3,
    label: "On a bound",
  };
  const start: Mark[] = template
    ? [{ type: "line", x: template.map((_, index) => index + 1), y: template, ink: "baseline", label: "Start" }]
    : [];
  return (
    <>
      <Chart
        title="The schedule bends"
        hint={`The noise added at each step, after ${updates.length} projected-gradient updates${source}.`}
        x={{ label: "Step", whole: true }}
        y={{ label: "β" }}
        marks={[...start, ...trail(updates, 1, (update) => update.betas), ...(resting.length > 0 ? [bounds] : [])]}
      />
      <Chart
        title="Flatness answers"
        hint="Training pulls the end up to white noise, and the path towards a straight line."
        x={{ label: "Step", whole: true }}
        y={{ label: "Spectral flatness", domain: [0, 1] }}
        marks={[...trail(updates, 0, (update) => update.flatness), ...flatnessGuides(latest.flatness, latest.ceiling)]}
      />
    </>
  );
}
