import { type ReactElement, useMemo } from "react";
import type { Picture } from "../../../engine/lab/picture.ts";
import type { Trace } from "../../../models/contract.ts";
import { Chart } from "../../charts/Chart.tsx";
import { featureLabel, rowAxis } from "../../charts/data-axes.ts";
import { useNoising } from "../../state/playback.ts";
import { useModel } from "../../state/selectors.ts";
import { useStore } from "../../state/store.ts";
import { captionOf } from "./stage-caption.ts";
import { forwardLayers, reverseLayers } from "./stage-marks.ts";
import { stageWindow } from "./stage-window.ts";
import { useBrush } from "./use-brush.ts";

interface Props {
  picture: Picture;
  trace: Trace;
  /** Leaves out the caption, which would answer a lesson's question. */
  quiet?: boolean;
  title?: string;
}

/** The one large picture: a window dissolves, and draws come back out of the noise. */
export function SeriesStage({ picture, trace, quiet, title }: Props): ReactElement {
  const feature = useStore((state) => state.feature);
  const task = useStore((state) => state.experiment.task);
  const window = useMemo(() => stageWindow(picture, trace, feature), [picture, trace, feature]);
  const step = useStore((state) => state.level) * window.steps;
  const noising = useNoising();
  const { axis, x } = useMemo(() => rowAxis(picture.data), [picture]);
  const { headline, text } = captionOf(window, { step, noising, task }, picture, feature);
  const onBrush = useBrush(picture, feature);
  const model = useModel(picture.model)?.title;
  const standsIn = noising && step > 0 && window.start.some(Number.isNaN);
  const invitation = onBrush && !quiet ? "Drag across the picture to hide more." : "";
  const aside = standsIn ? "In a gap, one of its draws is noised." : invitation;
  return (
    <Chart
      title="Reverse and forward diffusion"
      hint={`Computed live by ${model}. ${aside}`}
      caption={
        quiet ? (
          <h3>{title ?? (noising ? "Forward: into noise" : "Reverse: out of noise")}</h3>
        ) : (
          <div className="caption" key={headline}>
            <h3>{headline}</h3>
            <p>{text}</p>
          </div>
        )
      }
      span={12}
      height={240}
      x={axis}
      y={{ label: featureLabel(picture.data.features[feature]), domain: window.domainAt(step) }}
      onBrush={onBrush}
      {...(noising ? forwardLayers(window, x, step) : reverseLayers(window, x, step, picture.bands?.[feature]))}
    />
  );
}
