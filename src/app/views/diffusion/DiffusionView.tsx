import type { ReactElement } from "react";
import type { Picture } from "../../../engine/lab/picture.ts";
import { imageShapeOf } from "../../../table/image.ts";
import { useStep } from "../../state/playback.ts";
import { shownRun, useModel } from "../../state/selectors.ts";
import { useStore } from "../../state/store.ts";
import { Empty } from "../../ui/Empty.tsx";
import { Transport } from "../Transport.tsx";
import { ImagePictures } from "./ImagePictures.tsx";
import { LatentCloud } from "./LatentCloud.tsx";
import { ScheduleChart } from "./ScheduleChart.tsx";
import { ReverseSeries } from "./SeriesPictures.tsx";
import { SeriesStage } from "./SeriesStage.tsx";
import { FlatnessChart, SpectrumChart } from "./SpectralCharts.tsx";
import { ForwardTable, ReverseTable } from "./TablePictures.tsx";
import { Welcome } from "./Welcome.tsx";

/** One picture leads, over the transport. The others support it. */
function Pictures({ picture }: { picture: Picture }): ReactElement {
  const step = useStep(picture);
  const { trace, spectra, data } = picture;
  const noises = trace !== null && trace.forward.length > 0;
  const image = data.kind === "table" ? imageShapeOf(data.features) : null;
  const shown = { picture, step };
  const schedule = trace?.betas && <ScheduleChart {...shown} betas={trace.betas} />;
  if (image) {
    return (
      <>
        <div className="figures fill">
          <ImagePictures {...shown} shape={image} />
          {schedule}
        </div>
        <Transport picture={picture} />
      </>
    );
  }
  const table = data.kind === "table";
  return (
    <div className={`figures theatre ${data.kind}`}>
      {table ? (
        <ReverseTable {...shown} />
      ) : noises ? (
        <SeriesStage picture={picture} trace={trace} />
      ) : (
        <ReverseSeries {...shown} />
      )}
      <Transport picture={picture} />
      <div className="wings">
        {table && noises && <ForwardTable {...shown} />}
        <LatentCloud {...shown} />
        {trace && spectra && <SpectrumChart spectra={spectra} trace={trace} step={step} />}
        {trace && spectra && <FlatnessChart spectra={spectra} trace={trace} step={step} />}
        {schedule}
      </div>
    </div>
  );
}

export function DiffusionView(): ReactElement {
  const picture = useStore((state) => state.picture);
  const failed = useStore((state) => shownRun(state)?.status === "failed");
  const model = useModel(useStore((state) => shownRun(state)?.setup.experiment.model));
  // An earlier picture of the same model stays until the next is ready. Another model's must not.
  const own = picture && (!model || picture.model === model.id);
  if (!own && failed)
    return <Empty title="There is nothing to show">The message above says why the model stopped.</Empty>;
  if (own && picture.data.features.every(({ kind }) => kind === "category")) {
    return (
      <Empty title="These pictures need a column of numbers">
        Categories are still filled, scored in the Audit view, and exported.
      </Empty>
    );
  }
  return (
    <>
      <Welcome />
      {own ? (
        <Pictures picture={picture} />
      ) : (
        <Empty title={`Fitting ${model?.title ?? "the model"}…`}>Its pictures appear with its first draws.</Empty>
      )}
    </>
  );
}
