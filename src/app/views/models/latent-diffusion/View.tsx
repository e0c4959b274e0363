import type { ReactElement } from "react";
import type { LatentProbe } from "../../../../models/tables/latent-diffusion/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { imageShapeOf } from "../../../../table/image.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { frameIndexAt } from "../../../state/playback.ts";
import { framePixels } from "../../diffusion/frames.ts";
import { ImageSheet } from "../../diffusion/ImageSheet.tsx";
import { stepRule } from "../../diffusion/marks.ts";
import type { ModelViewProps } from "../view.ts";
import { Errors } from "./Errors.tsx";
import { Estimate } from "./Estimate.tsx";
import { Path } from "./Path.tsx";
import { estimatorsOf } from "./reading.ts";

export default function LatentDiffusionView({ picture, step }: ModelViewProps): ReactElement | null {
  const { trace, data, truth } = picture;
  if (!trace?.probe) return null;
  const props = { picture, trace, probe: trace.probe as LatentProbe, at: frameIndexAt(trace.reverse, step) };
  const shape = imageShapeOf(data.features);
  const guided = data.values.some(Number.isFinite);
  const scored = truth.some(Number.isFinite);
  const sheets = estimatorsOf(props).slice(0, props.probe.rival ? 2 : 1);
  return (
    <>
      <Path {...props} />
      {shape ? (
        sheets.map(({ label, frames }) => (
          <ImageSheet
            key={label}
            title={label}
            hint="The clean images expected at this step."
            span={sheets.length > 1 ? 3 : 6}
            picture={picture}
            shape={shape}
            pixelAt={framePixels(picture, frames[props.at])}
          />
        ))
      ) : (
        <Estimate {...props} />
      )}
      {guided && (
        <Errors {...props} against={data.values} title="Error on known cells" hint="What guidance works to lower." />
      )}
      {scored && (
        <Errors
          {...props}
          against={truth}
          title="Error on hidden cells"
          hint="Of one draw, which errs more than the median of many."
        />
      )}
      {guided && (
        <Chart
          title="Do the two pulls agree?"
          hint="Below 0, the known cells pull against what is likely."
          span={scored ? 4 : 8}
          height={150}
          x={{ label: "Denoising steps taken", whole: true }}
          y={{ label: "Mean cosine", domain: [-1, 1] }}
          marks={[
            stepRule(props.at),
            {
              type: "line",
              x: range(trace.reverse.length),
              y: props.probe.moves.map(({ cosine }) => cosine),
              ink: "series2",
              width: 2,
              label: "Score and guidance",
            },
          ]}
        />
      )}
    </>
  );
}
