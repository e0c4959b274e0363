import type { ReactElement } from "react";
import { seriesInk } from "../../chart/spec.ts";
import { formatSeconds } from "../../engine/time-left.ts";
import { Chart } from "../charts/Chart.tsx";
import { Figure } from "../charts/Figure.tsx";
import { isGoing, shownRun, useModel } from "../state/selectors.ts";
import { type Run, useStore } from "../state/store.ts";
import { Empty } from "../ui/Empty.tsx";
import { ReverseSeries } from "./diffusion/SeriesPictures.tsx";
import { ReverseTable } from "./diffusion/TablePictures.tsx";
import { ScheduleProgress, scheduleUpdates } from "./models/ScheduleProgress.tsx";

function LossChart({
  name,
  index,
  losses,
}: {
  name: string;
  index: number;
  losses: Run["losses"][string];
}): ReactElement {
  return (
    <Chart
      title={name[0].toUpperCase() + name.slice(1)}
      hint="Lower is better. Each step sees other data and noise, so the curve is rough."
      x={{ label: "Training step", whole: true }}
      y={{ scale: losses.value.every((value) => value > 0) ? "log" : "linear" }}
      marks={[{ type: "line", x: losses.step, y: losses.value, ink: seriesInk(index), label: name }]}
    />
  );
}

function RunNotes({ run, usesBackend }: { run: Run; usesBackend: boolean }): ReactElement {
  const state = { running: "Running for", paused: "Paused after", done: "Finished in", failed: "Stopped after" }[
    run.status
  ];
  const backend = usesBackend ? ` on ${run.backend === "wasm" ? "WASM" : "WebGPU"}` : "";
  return (
    <Figure
      title="Notes on this run"
      hint={`${state} ${formatSeconds(run.seconds)}${backend}, with seed ${run.setup.experiment.seed}.`}
      span={12}
    >
      {Object.keys(run.losses).length === 0 && !isGoing(run) && (
        <p>This model is solved directly, so it has no loss curve.</p>
      )}
      {run.notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
    </Figure>
  );
}

export function TrainingView(): ReactElement {
  const run = useStore(shownRun);
  const picture = useStore((state) => (state.picture?.run === state.shownRun ? state.picture : null));
  const model = useModel(run?.setup.experiment.model);
  if (!run || !model) return <Empty title="No model has run yet">Choose one and press Run to watch it train.</Empty>;
  const Draws = picture?.data.kind === "table" ? ReverseTable : ReverseSeries;
  return (
    <div className="figures fill">
      {Object.entries(run.losses).map(([name, losses], index) => (
        <LossChart key={name} name={name} index={index} losses={losses} />
      ))}
      {picture && (
        <Draws
          picture={picture}
          step={0}
          title="Fresh draws"
          hint="Drawn anew from the latest weights as training goes on."
          span={Object.keys(run.losses).length % 2 === 1 ? 6 : 12}
        />
      )}
      <ScheduleProgress updates={scheduleUpdates(run)} />
      <RunNotes run={run} usesBackend={model.tensors} />
    </div>
  );
}
