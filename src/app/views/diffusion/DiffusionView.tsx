import type { ReactElement } from "react";
import { imageShapeOf } from "../../../table/image.ts";
import { useStep } from "../../state/playback.ts";
import { shownRun } from "../../state/selectors.ts";
import { useStore } from "../../state/store.ts";
import { Empty } from "../../ui/Empty.tsx";
import { Transport } from "../Transport.tsx";
import { ImagePictures } from "./ImagePictures.tsx";
import { LatentCloud } from "./LatentCloud.tsx";
import { ScheduleChart } from "./ScheduleChart.tsx";
import { ForwardSeries, ReverseSeries } from "./SeriesPictures.tsx";
import { FlatnessChart, SpectrumChart } from "./SpectralCharts.tsx";
import { ForwardTable, ReverseTable } from "./TablePictures.tsx";

export function DiffusionView(): ReactElement {
  const picture = useStore((state) => state.picture);
  const failed = useStore((state) => shownRun(state)?.status === "failed");
  const step = useStep(picture);
  if (!picture) {
    return failed ? (
      <Empty title="There is nothing to show">The message above says why the model stopped.</Empty>
    ) : (
      <Empty title="Fitting the model…">The first picture follows in a moment.</Empty>
    );
  }
  if (picture.data.features.every(({ kind }) => kind === "category")) {
    return (
      <Empty title="These pictures need a column of numbers">
        Categories are still filled, scored in the Audit view, and exported.
      </Empty>
    );
  }
  const { trace, spectra } = picture;
  const [Forward, Reverse] =
    picture.data.kind === "series" ? [ForwardSeries, ReverseSeries] : [ForwardTable, ReverseTable];
  const image = picture.data.kind === "table" ? imageShapeOf(picture.data.features) : null;
  const noises = trace !== null && trace.forward.length > 0;
  return (
    <>
      <div className="figures fill">
        {image ? (
          <ImagePictures picture={picture} step={step} shape={image} />
        ) : (
          <>
            <LatentCloud picture={picture} step={step} span={4} />
            {noises && <Forward picture={picture} step={step} />}
            <Reverse picture={picture} step={step} span={trace?.latent ? 4 : noises ? 6 : 12} />
          </>
        )}
        {trace && spectra && <SpectrumChart spectra={spectra} trace={trace} step={step} />}
        {trace && spectra && <FlatnessChart spectra={spectra} trace={trace} step={step} />}
        {trace?.betas && <ScheduleChart picture={picture} step={step} betas={trace.betas} />}
      </div>
      <Transport picture={picture} />
    </>
  );
}
