import type { ReactElement } from "react";
import type { DecomposedProbe } from "../../models/forecasters/decomposed-forward/probe.ts";
import { Chart } from "../charts/Chart.tsx";
import { Figure } from "../charts/Figure.tsx";
import { Square } from "../playground/Square.tsx";
import { useStep } from "../state/playback.ts";
import { sharedTimeAxis, sharedValueAxis } from "../views/compare/shared-axes.ts";
import { ScheduleChart } from "../views/diffusion/ScheduleChart.tsx";
import { ReverseSeries } from "../views/diffusion/SeriesPictures.tsx";
import { SeriesStage } from "../views/diffusion/SeriesStage.tsx";
import { FlatnessChart, SpectrumChart } from "../views/diffusion/SpectralCharts.tsx";
import { ForwardTable, ReverseTable } from "../views/diffusion/TablePictures.tsx";
import { shownColumn } from "../views/models/common/forecast-column.ts";
import { ComponentLanes } from "../views/models/decomposed-forward/ComponentLanes.tsx";
import type { Shown, Staged, StagedRun } from "./lesson.ts";
import { present } from "./measures.ts";
import { TrainingStepPart } from "./TrainingStepPart.tsx";

interface Props {
  shown: Shown;
  staged: Staged;
}

function RunPicture({ shown, staged, run }: Props & { run: StagedRun }): ReactElement | null {
  const { picture, feature } = run;
  const { trace, spectra } = picture;
  const step = useStep(picture);
  const all = staged.runs.map((own) => own.picture);
  const title = "title" in shown ? { title: shown.title } : {};
  if (picture.data.kind === "table") {
    return shown.kind === "answer" ? (
      <ReverseTable
        picture={picture}
        step={step}
        {...title}
        hint="Each dot is a row. The curves along the edges are each column's distribution."
      />
    ) : (
      <ForwardTable picture={picture} step={step} />
    );
  }
  // A model of the learner's own choosing may have no steps.
  if (shown.kind === "answer" || !trace?.betas || !spectra) {
    const axes = { x: sharedTimeAxis(picture, all), y: sharedValueAxis(all, feature) };
    return <ReverseSeries picture={picture} step={step} {...title} {...axes} />;
  }
  if (shown.kind === "spectrum") return <SpectrumChart spectra={spectra} trace={trace} step={step} />;
  if (shown.kind === "flatness") return <FlatnessChart spectra={spectra} trace={trace} step={step} />;
  if (shown.kind === "schedule") return <ScheduleChart picture={picture} step={step} betas={trace.betas} />;
  if (shown.kind !== "lanes") return <SeriesStage picture={picture} trace={trace} quiet {...title} />;
  const probe = trace.probe as DecomposedProbe;
  const { column, past, ahead } = shownColumn(picture, probe, feature);
  return <ComponentLanes probe={probe} column={column} level={probe.levels[step]} rows={[...past, ...ahead]} />;
}

export function LessonPicture({ shown, staged }: Props): ReactElement {
  if (shown.kind === "chart") return <Chart {...shown.chart(staged)} />;
  if (shown.kind === "training step")
    return <TrainingStepPart taken={present(staged.trainingStep, "step")} part={shown.part} />;
  if (shown.kind !== "plane")
    return <RunPicture shown={shown} staged={staged} run={present(staged.runs.at(shown.of ?? -1), "result")} />;
  return (
    <Figure title={shown.title} hint={shown.hint}>
      <Square name={shown.title} {...present(staged.planes.at(shown.of ?? -1), "plane")} layers={shown.layers} />
    </Figure>
  );
}
