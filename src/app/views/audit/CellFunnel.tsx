import { type ReactElement, useEffect, useState } from "react";
import { extentOf } from "../../../chart/layout.ts";
import type { Mark } from "../../../chart/spec.ts";
import type { CellStory } from "../../../engine/lab/analysis.ts";
import type { Feature } from "../../../table/dataset.ts";
import { Chart } from "../../charts/Chart.tsx";
import { featureLabel } from "../../charts/data-axes.ts";
import { Figure } from "../../charts/Figure.tsx";
import { lab } from "../../state/lab.ts";
import { useAnswer } from "../../state/use-answer.ts";

const REVEAL_MILLISECONDS = 1600;

/** Runs from 0 to 1 after mounting, or is 1 at once for those who want no motion. */
function useReveal(): number {
  const [share, setShare] = useState(matchMedia("(prefers-reduced-motion: reduce)").matches ? 1 : 0);
  useEffect(() => {
    const timer = share < 1 ? setTimeout(() => setShare(Math.min(share + 40 / REVEAL_MILLISECONDS, 1)), 40) : undefined;
    return () => clearTimeout(timer);
  }, [share]);
  return share;
}

function Narrowing({ story, feature, title }: { story: CellStory; feature: Feature; title: string }): ReactElement {
  const { steps, paths, draws, truth, diffusion } = story;
  const shown = Math.ceil(useReveal() * steps.length);
  const x = steps.map((step) => steps[0] - step).slice(0, shown);
  const marks: Mark[] = paths.map((y) => ({
    type: "line",
    x,
    y: y.slice(0, shown),
    ink: "imputed",
    width: 1,
    opacity: 0.55,
    label: "Fresh draws",
    silent: true,
  }));
  if (shown === steps.length)
    marks.push({
      type: "dots",
      x: draws.map(() => 1.03 * steps[0]),
      y: draws,
      ink: "imputed",
      opacity: 0.6,
      label: "The run's draws",
    });
  if (truth !== null) marks.push({ type: "rule", y: truth, ink: "truth", label: "Hidden truth" });
  return (
    <Chart
      title={title}
      hint={
        diffusion
          ? "Each line is one draw on its way from noise to a value."
          : "This model is not a diffusion; each line follows a draw through its iterations."
      }
      x={{ label: diffusion ? "Denoising steps taken" : "Iterations", whole: true, domain: [0, 1.05 * steps[0]] }}
      y={{ label: featureLabel(feature), domain: extentOf([...paths, draws, [truth ?? Number.NaN]], 0.05) }}
      marks={marks}
    />
  );
}

function DrawsOnly({
  story: { draws, truth },
  feature,
  title,
}: {
  story: CellStory;
  feature: Feature;
  title: string;
}): ReactElement {
  const values = [...new Set(draws)];
  const counts = values.map((value) => draws.filter((draw) => draw === value).length);
  const own: Mark = feature.categories
    ? { type: "bars", x: values, y: counts, ink: "imputed", label: "Draws" }
    : { type: "dots", x: values, y: counts, ink: "imputed", radius: 3.5, label: "Draws" };
  return (
    <Chart
      title={title}
      hint="The run's draws for this cell. There are no steps to show for it."
      x={{ label: featureLabel(feature), names: feature.categories }}
      y={{ label: "Draws", whole: true, domain: [0, Math.max(...counts) + 1] }}
      marks={truth === null ? [own] : [own, { type: "rule", x: truth, ink: "truth", label: "Hidden truth" }]}
    />
  );
}

export function CellFunnel({ run, cell, features }: { run: number; cell: number; features: Feature[] }): ReactElement {
  const { value: story, error } = useAnswer(`${run} ${cell}`, () => lab.story(run, cell));
  if (!story) {
    const why = error ?? (story === null ? "That cell was observed, so it has no draws." : "Drawing…");
    return (
      <Figure title="One cell" hint="Choose a filled cell in the list or in a chart.">
        <p className="muted">{why}</p>
      </Figure>
    );
  }
  const feature = features[story.cell % features.length];
  const View = story.steps.length > 1 ? Narrowing : DrawsOnly;
  return <View key={story.cell} story={story} feature={feature} title={`One cell: ${feature.name}, ${story.label}`} />;
}
