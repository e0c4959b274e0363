import type { ReactElement } from "react";
import type { ImageShape } from "../../../table/image.ts";
import { frameIndexAt } from "../../state/playback.ts";
import { framePixels, knownPixels, type PictureProps, type PixelAt } from "./frames.ts";
import { ImageSheet } from "./ImageSheet.tsx";
import { LatentCloud } from "./LatentCloud.tsx";

/** The Diffusion view of a table whose rows are square images. */
export function ImagePictures({ picture, step, shape }: PictureProps & { shape: ImageShape }): ReactElement {
  const { trace, bands, data } = picture;
  const forward = trace?.forward[Math.min(step, trace.forward.length - 1)];
  const known = knownPixels(picture);
  const anyKnown = data.values.some(Number.isFinite);
  const drawn: PixelAt = trace
    ? framePixels(picture, trace.reverse[frameIndexAt(trace.reverse, step)].state)
    : (row, feature) => bands?.[feature]?.median[row] ?? Number.NaN;
  const answer: PixelAt = (row, feature) =>
    (trace?.betas || Number.isNaN(known(row, feature)) ? drawn : known)(row, feature);
  const figures = [anyKnown, trace?.latent, forward, true].filter(Boolean).length;
  const sheet = { picture, shape, span: ([12, 6, 4, 3] as const)[figures - 1] };
  return (
    <>
      {anyKnown && (
        <ImageSheet {...sheet} title="What the model sees" hint="Each image is one row of the table." pixelAt={known} />
      )}
      <LatentCloud picture={picture} step={step} span={sheet.span} />
      {forward && (
        <ImageSheet
          {...sheet}
          title={trace?.latent ? "Forward: decoded" : "Forward: the images dissolve"}
          hint={
            trace?.latent ? "A noisy code decodes to blurred strokes, not to static." : "Noise is added to each pixel."
          }
          pixelAt={framePixels(picture, forward)}
        />
      )}
      <ImageSheet
        {...sheet}
        title={trace?.betas ? "Reverse: one draw" : "The model's answer"}
        hint="The same rows, as the model completes them."
        pixelAt={answer}
      />
    </>
  );
}
