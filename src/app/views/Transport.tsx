import type { ReactElement } from "react";
import type { Picture } from "../../engine/lab/picture.ts";
import { RecordButton } from "../charts/saving/SaveButtons.tsx";
import { goToStep, stepsOf, transportSteps } from "../state/playback.ts";
import { setState, useStore } from "../state/store.ts";
import { IconButton } from "../ui/Icon.tsx";
import { FileStrip } from "./diffusion/FileStrip.tsx";

function Controls({ picture }: { picture: Picture }): ReactElement {
  const playing = useStore((state) => state.playing);
  const direction = useStore((state) => state.direction);
  const steps = transportSteps(picture);
  const step = useStore(({ level }) => Math.round(level * steps));
  const iterates = stepsOf(picture.trace) > 0 && !picture.trace?.betas;
  const text = iterates
    ? `Iteration ${steps - step} of ${steps}`
    : `${direction === "forward" ? "Noising" : "Denoising"}: step ${step} of ${steps}`;
  return (
    <div className="row">
      <IconButton name="first" label="Clean data" onClick={() => goToStep(0)} />
      <IconButton name="back" label="One step cleaner" onClick={() => goToStep(step - 1)} />
      <IconButton
        name={playing ? "pause" : "play"}
        label={playing ? "Stop playing" : "Play"}
        primary
        onClick={() => setState({ playing: !playing })}
      />
      <IconButton name="next" label="One step noisier" onClick={() => goToStep(step + 1)} />
      <IconButton name="last" label="Most noise" onClick={() => goToStep(steps)} />
      <input
        type="range"
        className="grow"
        aria-label="Step"
        aria-valuetext={text}
        min={0}
        max={steps}
        value={step}
        onChange={(event) => goToStep(Number(event.target.value))}
      />
      <output aria-live="off">{text}</output>
      <RecordButton />
    </div>
  );
}

/** The one transport bar and window strip, under every view that shows a window. `always` is for several runs at once. */
export function Transport({ picture, always }: { picture: Picture; always?: boolean }): ReactElement | null {
  const data = useStore((state) => state.file?.data);
  const generating = useStore((state) => state.experiment.task === "generate");
  const strip = data && picture.data.kind === "series" && !generating;
  const plays = always || stepsOf(picture.trace) > 0;
  if (!plays && !strip) return null;
  return (
    <div className="transport card">
      {plays && <Controls picture={picture} />}
      {strip && <FileStrip data={data} picture={picture} />}
    </div>
  );
}
