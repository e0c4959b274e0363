import type { ReactElement } from "react";
import type { Mark } from "../../chart/spec.ts";
import { BACKEND_TITLES } from "../../engine/backend/choice.ts";
import type { Picture } from "../../engine/lab/picture.ts";
import { formatSeconds } from "../../engine/time-left.ts";
import { imageShapeOf } from "../../table/image.ts";
import { Chart } from "../charts/Chart.tsx";
import type { FigureProps } from "../charts/Figure.tsx";
import { isGoing, shownRun, useModel } from "../state/selectors.ts";
import { type Run, useStore } from "../state/store.ts";
import { Empty } from "../ui/Empty.tsx";
import { framePixels } from "./diffusion/frames.ts";
import { ImageSheet } from "./diffusion/ImageSheet.tsx";
import { ReverseSeries } from "./diffusion/SeriesPictures.tsx";
import { ReverseTable } from "./diffusion/TablePictures.tsx";
import { ScheduleProgress, scheduleUpdates } from "./models/common/ScheduleProgress.tsx";
import { lossMarks } from "./training/curves.ts";
import { HeldOutChart, useHeldOut } from "./training/HeldOutChart.tsx";
import { TrainLonger } from "./training/TrainLonger.tsx";

interface LossProps extends Pick<FigureProps, "span" | "actions"> {
  name: string;
  index: number;
  losses: Run["losses"][string];
  /** For an anchored network's validation: its anchor's score on the same cells. */
  alone?: Run["losses"][string];
}

function hintFor(name: string, first: boolean): string {
  if (name === "validation") return "On rows kept from training. The weights at its lowest point are used.";
  return first
    ? "Lower is better. Each step is noisy, so go by the smoothed line."
    : "One more thing that this model measures as it trains.";
}

function LossChart({ name, index, losses, alone, span, actions }: LossProps): ReactElement {
  const floor: Mark[] = alone
    ? [{ type: "line", x: alone.step, y: alone.value, ink: "baseline", dashed: true, label: "the anchor alone" }]
    : [];
  return (
    <Chart
      title={name[0].toUpperCase() + name.slice(1)}
      hint={hintFor(name, index === 0)}
      span={span}
      actions={actions}
      height={index === 0 ? 180 : 130}
      x={{ label: "Training step", whole: true }}
      y={{ scale: losses.value.every((value) => value > 0) ? "log" : "linear" }}
      marks={[...floor, ...lossMarks(name, index, losses)]}
    />
  );
}

/** Up to four in a row, and no row left part empty. */
function spanAmong(count: number, index: number): FigureProps["span"] {
  const across = count === 4 ? 4 : 3;
  const inRow = index < count - (count % across) ? across : count % across;
  return ([12, 6, 4, 3] as const)[inRow - 1];
}

function FreshDraws({ picture, span }: { picture: Picture } & Pick<FigureProps, "span">): ReactElement {
  const figure = {
    picture,
    span,
    title: "Fresh draws",
    hint: "Drawn anew from the latest weights as training goes on.",
  };
  if (picture.data.kind === "series") return <ReverseSeries step={0} {...figure} />;
  const [shape, last] = [imageShapeOf(picture.data.features), picture.trace?.reverse.at(-1)];
  if (shape && last) return <ImageSheet shape={shape} pixelAt={framePixels(picture, last.state)} {...figure} />;
  return <ReverseTable step={0} {...figure} />;
}

function RunNotes({ run, usesBackend }: { run: Run; usesBackend: boolean }): ReactElement {
  const state = { running: "Running for", paused: "Paused after", done: "Finished in", failed: "Stopped after" }[
    run.status
  ];
  const backend = usesBackend ? ` on ${BACKEND_TITLES[run.backend]}` : "";
  return (
    <section className="card" aria-label="Notes on this run">
      <p className="muted">{`${state} ${formatSeconds(run.seconds)}${backend}, with seed ${run.setup.experiment.seed}.`}</p>
      {usesBackend && run.whyBackend && <p className="muted">{run.whyBackend}</p>}
      {Object.keys(run.losses).length === 0 && !isGoing(run) && (
        <p>This model trains no network, so it has no loss curve.</p>
      )}
      {run.notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
    </section>
  );
}

export function TrainingView(): ReactElement {
  const run = useStore(shownRun);
  const picture = useStore((state) => (state.picture?.run === state.shownRun ? state.picture : null));
  const model = useModel(run?.setup.experiment.model);
  const heldOut = useHeldOut(run);
  if (!run || !model) return <Empty title="No model has run yet">Choose one and press Run to watch it train.</Empty>;
  const { "anchor alone": alone, ...losses } = run.losses;
  const [first, ...others] = Object.entries(losses);
  return (
    <>
      <div className="figures fill">
        {first && (
          <LossChart
            name={first[0]}
            index={0}
            losses={first[1]}
            span={picture || heldOut ? 6 : 12}
            actions={<TrainLonger run={run} />}
          />
        )}
        {heldOut && <HeldOutChart curve={heldOut} span={6} />}
        {picture && <FreshDraws picture={picture} span={first && !heldOut ? 6 : 12} />}
        <ScheduleProgress updates={scheduleUpdates(run)} />
        {others.map(([name, losses], index) => (
          <LossChart
            key={name}
            name={name}
            index={index + 1}
            losses={losses}
            alone={name === "validation" ? alone : undefined}
            span={spanAmong(others.length, index)}
          />
        ))}
      </div>
      <RunNotes run={run} usesBackend={model.tensors} />
    </>
  );
}
